def recognise(s: object) -> None:
    return None
