import pytest

from tests.support.dovecot import PASSWORD, dovecot
from tests.support.fetching import configure
from tests.support.network import Relay


@pytest.fixture(scope="package")
def server():
    with dovecot() as running:
        yield running


@pytest.fixture
def account(server, monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", PASSWORD)
    account = server.new_account()
    configure(**account.settings())
    return account


@pytest.fixture
def relay(account):
    with Relay(account.server.ports["tls"]) as relay:
        configure(imap_port=relay.port)
        yield relay
