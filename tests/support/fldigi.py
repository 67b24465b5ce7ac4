"""Two real fldigis that hear each other, through PulseAudio and under Xvfb. They run only in real time."""

import os
import subprocess
import tempfile
import xmlrpc.client
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from tests.support.namespace import refuse_a_real_network
from tests.support.needs import program
from tests.support.network import LOOPBACK, wait_for

MODE = "MT63-2KL"


class Station(NamedTuple):
    call_sign: str
    port: int
    home: Path
    mute: list  # a command, to which 1 or 0 is added

    @property
    def control(self):
        return xmlrpc.client.ServerProxy(f"http://{LOOPBACK}:{self.port}", use_builtin_types=True)

    def is_ready(self):
        with suppress(OSError):
            return self.control.main.get_trx_state() == "RX"
        return False

    def fade(self, is_faded):
        """While it lasts, nobody hears this station."""
        subprocess.run([*self.mute, str(int(is_faded))], check=True)


def _start(stack, command, environment, **options):
    process = subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL, **options)
    stack.callback(process.wait)
    stack.callback(process.terminate if "Xvfb" in command[0] else process.kill)  # Xvfb has files to remove
    return process


def _configure(home, call_sign):
    """With these settings it skips its wizard, and calls nobody."""
    settings = {"MYCALL": call_sign, "AUDIOIO": 2, "CHECK_FOR_UPDATES": 0, "USEPSKREP": 0}
    elements = "".join(f"<{name}>{value}</{name}>\n" for name, value in settings.items())
    (home / ".fldigi").mkdir(parents=True)
    (home / ".fldigi/fldigi_def.xml").write_text(f"<FLDIGI_DEFS>\n{elements}</FLDIGI_DEFS>\n")


@contextmanager
def two_stations():
    """N0AAA and N0BBB. This program must itself be in a private network."""
    refuse_a_real_network([])
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))  # a socket's path must be short
        shared = {"PATH": os.environ["PATH"], "HOME": str(folder), "XDG_RUNTIME_DIR": str(folder)}
        # With no socket file, the display is known only inside the private network.
        screen = [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-nolisten", "unix"]
        display = _start(stack, screen, shared, stdout=subprocess.PIPE).stdout.readline().decode().strip()
        modules = [f"module-native-protocol-unix socket={folder}/pulse.sock auth-anonymous=1"]
        modules += [f"module-null-sink sink_name={name} rate=8000 channels=1" for name in ("N0AAA", "N0BBB")]
        sound = [program("pulseaudio"), "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm"]
        _start(stack, [*sound, *(f"--load={module}" for module in modules)], shared)
        wait_for((folder / "pulse.sock").exists)

        stations = []
        server = f"unix:{folder}/pulse.sock"
        for index, (call_sign, other) in enumerate([("N0AAA", "N0BBB"), ("N0BBB", "N0AAA")]):
            mute = [program("pactl"), "--server", server, "set-source-mute", f"{call_sign}.monitor"]
            station = Station(call_sign, 7362 + index, folder / call_sign, mute)
            _configure(station.home, call_sign)
            environment = shared | {
                "HOME": str(station.home),
                "DISPLAY": f":{display}",
                "PULSE_SERVER": server,
                "PULSE_SINK": call_sign,
                "PULSE_SOURCE": f"{other}.monitor",
                "PULSE_LATENCY_MSEC": "1500",
            }
            ports = ["--xmlrpc-server-port", str(station.port), "--arq-server-port", str(7322 + index)]
            _start(stack, [program("fldigi"), *ports], environment, stdout=subprocess.DEVNULL)
            wait_for(station.is_ready, 120)
            station.control.modem.set_by_name(MODE)
            wait_for(lambda: station.control.modem.get_name() == MODE)  # noqa: B023
            stations.append(station)
        yield stations
