"""A real IMAP server on loopback, and settings that point at it. The configuration is for Dovecot 2.3."""

import base64
import grp
import hmac
import imaplib
import json
import os
import pwd
import shutil
import ssl
import subprocess
import tempfile
import time
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import trustme

from tests.support.needs import program
from tests.support.network import LOOPBACK, free_port, is_listening, wait_for

PASSWORD = 'contraseña "1" \\'
_CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = {host}
ssl_cert = <{folder}/cert.pem
ssl_key = <{folder}/key.pem
mail_location = maildir:~/Maildir
mail_fsync = never
first_valid_uid = 1
auth_failure_delay = 0
auth_mechanisms = plain xoauth2
auth_cache_size = 0
passdb {{
  driver = oauth2
  mechanisms = xoauth2
  args = {folder}/oauth.conf
}}
passdb {{
  driver = passwd-file
  mechanisms = plain
  args = {folder}/passwords
}}
userdb {{
  driver = static
  args = uid={uid} gid={gid} home={folder}/home/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {starttls}
  }}
  inet_listener imaps {{
    port = {tls}
  }}
}}
"""
_WITHOUT_ROOT = """
default_internal_user = {user}
default_login_user = {user}
default_internal_group = {group}
"""
_OAUTH = """
introspection_mode = local
username_attribute = sub
local_validation_key_dict = fs:posix:prefix={folder}/keys/
"""
_TOKEN_SECRET = b"only for these tests"
_ACCOUNTS = 200


def _in_base_64(data):
    return base64.urlsafe_b64encode(data).rstrip(b"=")


class Account:
    def __init__(self, server, user):
        self.server = server
        self.user = user
        self.maildir = server.folder / "home" / user / "Maildir"

    def settings(self, security="tls"):
        return {
            "imap_host": LOOPBACK,
            "imap_port": self.server.ports[security],
            "imap_security": security,
            "imap_user": self.user,
            "imap_ca_file": self.server.folder / "ca.pem",
        }

    def token(self, seconds):
        """A signed OAuth token (a JWT) that is good for so long. With a negative time, it has expired."""
        now = int(time.time())
        claims = {"sub": self.user, "iat": now - 100, "nbf": now - 100, "exp": now + seconds}
        signed = b".".join(_in_base_64(json.dumps(part).encode()) for part in ({"alg": "HS256", "typ": "JWT"}, claims))
        return (signed + b"." + _in_base_64(hmac.digest(_TOKEN_SECRET, signed, "sha256"))).decode()

    @contextmanager
    def session(self):
        context = ssl.create_default_context(cafile=self.server.folder / "ca.pem")
        with imaplib.IMAP4_SSL(LOOPBACK, self.server.ports["tls"], ssl_context=context) as client:
            client.authenticate("PLAIN", lambda _: f"\0{self.user}\0{PASSWORD}".encode())
            yield client

    def deliver(self, *mails, days_ago=0, folder="INBOX"):
        with self.session() as client:
            client.create(folder)
            for mail in mails:
                assert client.append(folder, None, time.time() - days_ago * 86400, mail)[0] == "OK"

    def fill(self, mails, days_ago):
        """Much quicker than `deliver`, for thousands."""
        self.flags()
        when = time.time() - days_ago * 86400
        for number, mail in enumerate(mails):
            path = self.maildir / "cur" / f"{when:.0f}.filled{number}:2,"
            path.write_bytes(mail)
            os.chown(path, self.server.owner.pw_uid, self.server.owner.pw_gid)
            os.utime(path, (when, when))
        self.flags()

    def flags(self):
        """Each mail's, as the server reports them."""
        with self.session() as client:
            _, (total,) = client.select(readonly=True)
            return client.fetch("1:*", "(UID FLAGS)")[1] if int(total) else []

    def renumber(self, *, keeping_validity=False):
        """As after a restore from a backup: a new UIDVALIDITY, and uids from 1."""
        with self.session() as client:
            client.select(readonly=True)
            validity = int(client.response("UIDVALIDITY")[1][0])
        for path in self.maildir.glob("dovecot*"):
            path.unlink()
        uid_list = self.maildir / "dovecot-uidlist"
        uid_list.write_text(f"3 V{validity if keeping_validity else validity + 1000} N1\n")
        os.chown(uid_list, self.server.owner.pw_uid, self.server.owner.pw_gid)

    def delete_first(self):
        with self.session() as client:
            client.select()
            client.store("1", "+FLAGS", "\\Deleted")
            client.expunge()


class Dovecot:
    def __init__(self, folder):
        self.folder = folder
        self.ports = {"tls": free_port(), "starttls": free_port()}
        self.owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
        self._numbers = count()

    def new_account(self):
        return Account(self, f"eoc{next(self._numbers)}")

    def configure(self):
        folder = self.folder
        folder.chmod(0o755)
        (folder / "home").mkdir()
        os.chown(folder / "home", self.owner.pw_uid, self.owner.pw_gid)
        authority = trustme.CA()
        certificate = authority.issue_cert(LOOPBACK)
        authority.cert_pem.write_to_path(folder / "ca.pem")
        certificate.cert_chain_pems[0].write_to_path(folder / "cert.pem")
        certificate.private_key_pem.write_to_path(folder / "key.pem")
        passwords = "".join(f"eoc{number}:{{PLAIN}}{PASSWORD}\n" for number in range(_ACCOUNTS))
        (folder / "passwords").write_text(passwords, encoding="utf-8")
        (folder / "passwords").chmod(0o644)
        (folder / "oauth.conf").write_text(_OAUTH.format(folder=folder))
        (folder / "keys/default/HS256").mkdir(parents=True)
        (folder / "keys/default/HS256/default").write_bytes(base64.b64encode(_TOKEN_SECRET))
        owner = self.owner
        text = _CONFIGURATION.format(folder=folder, host=LOOPBACK, uid=owner.pw_uid, gid=owner.pw_gid, **self.ports)
        if os.geteuid() != 0:
            text += _WITHOUT_ROOT.format(user=owner.pw_name, group=grp.getgrgid(owner.pw_gid).gr_name)
        (folder / "dovecot.conf").write_text(text)
        return folder / "dovecot.conf"


@contextmanager
def dovecot():
    command = program("dovecot")
    server = Dovecot(Path(tempfile.mkdtemp(prefix="ics209-imap-")))  # the mail's owner cannot enter pytest's folders
    try:
        with subprocess.Popen([command, "-F", "-c", server.configure()]) as process:
            try:
                wait_for(lambda: process.poll() is not None or is_listening(server.ports["tls"]))
                assert process.poll() is None, "Dovecot did not start"
                yield server
            finally:
                process.terminate()
    finally:
        shutil.rmtree(server.folder, ignore_errors=True)
