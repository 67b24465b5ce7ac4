import pytest

from tests.support.fema_form import stand_in


@pytest.fixture(scope="session")
def femas_form(real_reports):
    path = real_reports.parent / "forms" / "fema-ics209-v3.pdf"
    if not path.is_file():
        pytest.skip(f"FEMA's form is not in the project, and is not at {path}")
    return path


@pytest.fixture(scope="session")
def stand_in_form(tmp_path_factory):
    path = tmp_path_factory.mktemp("form") / "stand-in.pdf"
    path.write_bytes(stand_in())
    return path


@pytest.fixture(scope="session", params=["stand_in_form", "femas_form"])
def either_form(request):
    return request.getfixturevalue(request.param)
