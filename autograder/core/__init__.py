"""What every subject is graded with: questions, criteria, failures and marks."""
