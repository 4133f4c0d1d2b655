"""What runs beside the student's code. Each public function is a request: see `run.host`."""
