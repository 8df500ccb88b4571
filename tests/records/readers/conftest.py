import pytest


@pytest.fixture
def write(tmp_path):
    """Write a small file and give its path."""

    def written(content, name="data.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return written
