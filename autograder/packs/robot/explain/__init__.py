"""Why a move or a weight is wrong. This runs once the marks are final."""
