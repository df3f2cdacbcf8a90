"""A filter of Linux system calls, for what namespaces and resource limits leave open.

The limit on processes does not bind root, shared memory escapes the limit on memory, some kinds
of socket ignore network namespaces, and bubblewrap's own process has no limits. The format
is that of seccomp(2).
"""

import errno
import struct

# The number of each refused call, on x86-64 and on ARM64.
_REFUSED = {
    "fork": (57, None),
    "vfork": (58, None),
    "clone": (56, 220),
    "clone3": (435, 435),
    "unshare": (272, 97),
    "socket": (41, 198),
    "io_uring_setup": (425, 425),
    "ptrace": (101, 117),
    "process_vm_writev": (311, 271),
    "pidfd_getfd": (438, 438),
    "shmget": (29, 194),
    "msgget": (68, 186),
    "semget": (64, 190),
    "memfd_create": (319, 279),
    "add_key": (248, 217),
    "request_key": (249, 218),
    "keyctl": (250, 219),
}
# Each machine's column above, and the kernel's name for its calling convention.
_MACHINES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}

_LOAD, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x15, 0x35, 0x06
_NUMBER_FIELD, _CONVENTION_FIELD = 0, 4
_ALLOW, _REFUSE = 0x7FFF0000, 0x00050000 | errno.EPERM
_FIRST_X32_CALL = 0x40000000


def system_call_filter(machine: str) -> bytes | None:
    """Return the compiled filter, or None for a processor whose numbers are not listed."""
    if machine not in _MACHINES:
        return None
    column, convention = _MACHINES[machine]
    refuse = (_RETURN, 0, 0, _REFUSE)
    # An instruction is (operation, how many to skip if true, how many if false, operand).
    program = [(_LOAD, 0, 0, _CONVENTION_FIELD), (_IF_EQUAL, 1, 0, convention), refuse]
    program += [(_LOAD, 0, 0, _NUMBER_FIELD), (_IF_AT_LEAST, 0, 1, _FIRST_X32_CALL), refuse]
    for numbers in _REFUSED.values():
        if (number := numbers[column]) is not None:
            program += [(_IF_EQUAL, 0, 1, number), refuse]
    program.append((_RETURN, 0, 0, _ALLOW))
    return b"".join(struct.pack("=HBBI", *instruction) for instruction in program)
