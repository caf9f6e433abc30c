"""Frames as sACN or Art-Net packets. Nothing is received, and nothing is announced."""

import ipaddress
import re
import socket
import struct
import uuid
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ..errors import FountainError
from ..show.address import CHANNELS
from ..show.patch import ARTNET, SACN, Protocol
from .layout import Levels

THIS_MACHINE = "127.0.0.1"
MULTICAST = "multicast"

_HOST = re.compile(r"([A-Za-z0-9_-]{1,63}(?:\.[A-Za-z0-9_-]{1,63})*)(?::([0-9]{1,9}))?")
_SACN_SEQUENCE, _SACN_OPTIONS, _ARTNET_SEQUENCE = 111, 112, 12
_STREAM_TERMINATED = 0x40


class Target(NamedTuple):
    protocol: Protocol = SACN
    host: str = THIS_MACHINE
    port: int = SACN.port

    @classmethod
    def parse(cls, protocol: Protocol, text: str) -> "Target":
        """From HOST or HOST:PORT. For sACN the host may be the word multicast."""
        match = _HOST.fullmatch(text.strip())
        if not match:
            raise FountainError(
                f"“{text.strip()}” is no target. Give an IPv4 address or a host name, "
                f"such as {THIS_MACHINE} or {THIS_MACHINE}:{protocol.port}."
            )
        host, port = match[1].lower(), int(match[2] or protocol.port)
        if not 1 <= port <= 65_535:
            raise FountainError(f"The port must be from 1 to 65535, not {port}.")
        if host == MULTICAST and protocol is not SACN:
            raise FountainError("Art-Net has no multicast. Give the address of the node.")
        # The system would read 10.1.2 as 10.1.0.2, and drive somebody else's device.
        if host.replace(".", "").isdigit():
            try:
                ipaddress.IPv4Address(host)
            except ValueError:
                raise FountainError(f"“{host}” is no IPv4 address.") from None
        return cls(protocol, host, port)

    def __str__(self) -> str:
        port = "" if self.port == self.protocol.port else f":{self.port}"
        return f"{self.protocol.title} to {self.host}{port}"

    def hosts(self, universes: Sequence[int]) -> list[str]:
        """The IPv4 address for each universe. Looking up a name can take seconds."""
        if self.host == MULTICAST:
            return [f"239.255.{universe >> 8}.{universe & 0xFF}" for universe in universes]
        try:
            return [socket.gethostbyname(self.host)] * len(universes)
        except OSError as error:
            raise FountainError(f"“{self.host}” was not found: {error.strerror}.") from None


class Link:
    def __init__(self, target: Target, universes: Sequence[int]) -> None:
        self._target = target
        self._is_sacn = target.protocol is SACN
        self._hosts = target.hosts(universes)
        self._is_local = ipaddress.ip_address(self._hosts[0]).is_loopback
        self._headers = (_sacn_headers if self._is_sacn else _artnet_headers)(universes)
        self._count = 0
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        if self._is_local:
            self._socket.bind((THIS_MACHINE, 0))

    @property
    def site(self) -> str:
        """The same for targets that may be one fountain, since a pump can be reached many ways."""
        if not self._is_local:
            return "network"
        port = self._target.port
        return "local" if port in (SACN.port, ARTNET.port) else f"local-{port}"

    def send(self, frame: Levels) -> None:
        """Every universe is tried, even after one has failed."""
        # In Art-Net, 0 would mean that the packets are not numbered.
        number = self._count % 256 if self._is_sacn else self._count % 255 + 1
        self._count += 1
        data, failure = frame.tobytes(), None
        for index, (header, host) in enumerate(zip(self._headers, self._hosts, strict=True)):
            header[_SACN_SEQUENCE if self._is_sacn else _ARTNET_SEQUENCE] = number
            packet = header + data[index * CHANNELS : (index + 1) * CHANNELS]
            try:
                self._socket.sendto(packet, (host, self._target.port))
            except OSError as error:
                failure = error
        if failure:
            hint = " Broadcast is not supported." * isinstance(failure, PermissionError)
            raise FountainError(f"{self._target} could not be sent: {failure.strerror}.{hint}")

    def close(self, off: Levels) -> None:
        """sACN ends a stream with three packets that say so."""
        if self._is_sacn:
            for header in self._headers:
                header[_SACN_OPTIONS] |= _STREAM_TERMINATED
            for _ in range(3):
                with suppress(FountainError):
                    self.send(off)
        self._socket.close()


def _sacn_headers(universes: Sequence[int]) -> list[bytearray]:
    """The library's own sender keeps its own time and checks every byte in Python."""
    from sacn import DataPacket

    source = tuple(uuid.uuid4().bytes)
    packets = (DataPacket(source, "Fountain Studio", universe) for universe in universes)
    return [bytearray(packet.getBytes()[:-CHANNELS]) for packet in packets]


def _artnet_headers(universes: Sequence[int]) -> list[bytearray]:
    """ArtDmx, version 14. The opcode and the universe are little-endian, and the rest is not."""
    start = b"Art-Net\0" + struct.pack("<H", 0x5000) + struct.pack(">HBB", 14, 0, 0)
    length = struct.pack(">H", CHANNELS)
    return [bytearray(start + struct.pack("<H", universe - 1) + length) for universe in universes]
