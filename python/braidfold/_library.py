"""The declarations of braidfold.h, for ctypes."""
import ctypes
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int, c_uint64, c_void_p
from pathlib import Path
from typing import Any


class Error(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", c_char * 2048)]


OnWarning = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
OnProgress = ctypes.CFUNCTYPE(c_bool, c_void_p, c_uint64, c_uint64)


class Listener(ctypes.Structure):
    _fields_ = [("warning", OnWarning), ("progress", OnProgress), ("context", c_void_p)]


class Role(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("start", c_int), ("end", c_int), ("weight", c_double),
                ("family", c_int), ("sampled", c_bool)]


class Part(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("settled", c_bool)]


class Evidence(ctypes.Structure):
    _fields_ = [("verdict", c_char_p), ("p_value", c_double), ("text", c_char_p)]


class Helix(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("start_5", c_int), ("end_5", c_int), ("start_3", c_int),
                ("end_3", c_int), ("pairs", c_int), ("covarying_pairs", c_int),
                ("probability", c_double), ("p_value", c_double)]


class TestedPair(ctypes.Structure):
    _fields_ = [("i", c_int), ("j", c_int), ("e_value", c_double), ("probability", c_double),
                ("given", c_bool), ("reported", c_bool), ("verdict", c_char_p),
                ("can_pair", c_double)]


class Region(ctypes.Structure):
    _fields_ = [("start", c_int), ("end", c_int), ("p_value", c_double), ("q_value", c_double),
                ("structure", c_char_p), ("settled", c_bool)]


class Pair(ctypes.Structure):
    _fields_ = [("i", c_int), ("j", c_int), ("probability", c_double)]


HANDLE, NEW_HANDLE, ERROR = c_void_p, POINTER(c_void_p), POINTER(Error)

# The type that each function returns, then those of its arguments.
SIGNATURES: dict[str, list[Any]] = {
    "bf_version": [c_char_p],
    "bf_family_name": [c_char_p, HANDLE, c_int],
    "bf_family_sequence": [c_char_p, HANDLE, c_int],
    "bf_job_create": [c_int, NEW_HANDLE, ERROR],
    "bf_job_free": [None, HANDLE],
    "bf_job_set_file": [c_int, HANDLE, c_char_p, ERROR],
    "bf_job_set_sequences": [c_int, HANDLE, c_int, POINTER(c_char_p), POINTER(c_char_p), ERROR],
    "bf_job_add_option": [c_int, HANDLE, c_char_p, c_char_p, ERROR],
    "bf_job_sample": [c_int, HANDLE, POINTER(Listener), NEW_HANDLE, ERROR],
    "bf_job_align": [c_int, HANDLE, POINTER(Listener), NEW_HANDLE, ERROR],
    "bf_job_scan": [c_int, HANDLE, POINTER(Listener), NEW_HANDLE, ERROR],
    "bf_result_free": [None, HANDLE],
    "bf_result_family": [HANDLE, HANDLE],
    "bf_result_row": [c_char_p, HANDLE, c_int],
    "bf_result_consensus": [c_char_p, HANDLE],
    "bf_result_structure": [c_char_p, HANDLE, c_int],
    "bf_result_stockholm": [c_char_p, HANDLE],
    "bf_result_role": [POINTER(Role), HANDLE, c_int],
    "bf_result_warning": [c_char_p, HANDLE, c_int],
    "bf_result_region": [POINTER(Region), HANDLE, c_int],
    "bf_result_converged": [c_bool, HANDLE],
    "bf_result_verdict": [c_char_p, HANDLE],
    "bf_result_part": [POINTER(Part), HANDLE, c_int],
    "bf_result_evidence": [POINTER(Evidence), HANDLE],
    "bf_result_helix": [POINTER(Helix), HANDLE, c_int],
    "bf_result_tested_pair": [POINTER(TestedPair), HANDLE, c_int],
    "bf_result_full_structure": [c_char_p, HANDLE, c_int],
    "bf_result_pairs": [POINTER(Pair), HANDLE, c_int, POINTER(c_int)],
    "bf_result_full_pairs": [POINTER(Pair), HANDLE, c_int, POINTER(c_int)],
    "bf_result_tree": [c_char_p, HANDLE],
    "bf_result_diagram": [c_char_p, HANDLE],
}

EXCEPTIONS = {1: ValueError, 2: ValueError, 3: MemoryError, 4: OSError}  # by bf_status


def load() -> ctypes.CDLL:
    library = ctypes.CDLL(str(Path(__file__).with_name("libbraidfold.so")))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


lib = load()


def decode(text: bytes) -> str:
    return text.decode(errors="replace")  # a message may quote a path that is not UTF-8


def checked(function: Any, *arguments: object) -> None:
    """Calls a function that ends in a bf_error, and raises its failure."""
    error = Error()
    status = function(*arguments, error)
    if status != 0:
        raise EXCEPTIONS[status](decode(error.message))
