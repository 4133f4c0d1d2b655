"""From packs, a suite and a submission to marks and reports. `grading.Grader` is the way in."""
