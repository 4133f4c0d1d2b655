#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. The grader needs only Python;
# requirements.txt, if there is one, lists the packages that students may import.
set -euo pipefail

if ! command -v python3 >/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y python3
fi
python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' || {
  echo "This autograder needs Python 3.10 or later. Choose Ubuntu 22.04 or later as the base image." >&2
  exit 1
}

requirements="$(dirname "$0")/requirements.txt"
[ -f "$requirements" ] || requirements="${AUTOGRADER_ROOT:-/autograder}/source/requirements.txt"
if [ -f "$requirements" ]; then
  if ! python3 -m pip --version >/dev/null 2>&1; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3-pip
  fi
  # Student code runs as another user, who must be able to read these. The image has no other job.
  umask 022
  PIP_BREAK_SYSTEM_PACKAGES=1 python3 -m pip install -r "$requirements"
fi
