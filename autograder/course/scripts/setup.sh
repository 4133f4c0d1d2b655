#!/usr/bin/env bash
# Gradescope runs this once, when it builds the image. The grader needs only Python.
set -euo pipefail

if ! command -v python3 >/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y python3
fi
python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' || {
  echo "This autograder needs Python 3.10 or later. Choose Ubuntu 22.04 or later as the base image." >&2
  exit 1
}
