"""Why a net or a factor is wrong. This runs once the marks are final."""
