import pytest

from pe_uncertainty.course import write_course


@pytest.fixture(scope="session")
def student(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("student"))


@pytest.fixture(scope="session")
def lecturer(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("lecturer"), solutions=True)
