import pytest

from tests.support.servers import Servers
from tests.support.service import clean_environment


class OneServer(Servers):
    def __init__(self, name):
        super().__init__(clean_environment())
        self._name = name

    def __enter__(self):
        try:
            getattr(self, f"_{self._name}")()
        except BaseException:
            self.__exit__()
            raise
        return self


@pytest.fixture(scope="module")
def server(request):
    """The real server that the module names as `SERVER`."""
    with OneServer(request.module.SERVER) as started:
        yield started
