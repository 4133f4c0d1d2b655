"""x"""


def run():
    return []
