"""What a folder holds, for tests that compare it before and after."""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}
