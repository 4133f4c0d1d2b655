"""The zip that Gradescope takes, and what runs there."""
