"""Arrays in .npy, .npz and .mat."""

import io
import pickle
import random
import struct
import tracemalloc
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from mamiso.constructions import read_array
from mamiso.formulas import InputError

SAMPLES = Path(__file__).parent / "samples"
Q = np.array([[0, 0, 1, 1], [0, 2, 0, 2], [2, 0, 2, 0], [1, 1, 0, 0], [0, 3, 3, 0]])
CELL_ARRAY = np.array([[cell or "*" for cell in row] for row in Q.tolist()], object)


def saved(save, *values, **options):
    stream = io.BytesIO()
    save(stream, *values, **options)
    return stream.getvalue()


def spreadsheet(stream):
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("[Content_Types].xml", "")


READABLE = {
    "integers": (saved(np.save, Q), 0),
    "by columns, big-endian": (saved(np.save, np.asfortranarray(Q.astype(">u2"))), 0),
    "floats": (saved(np.save, Q.astype(np.float32)), 0),
    "negative stars": (saved(np.save, Q - 1), -1),
    "nan": (saved(np.save, np.where(Q, Q, np.nan)), np.nan),
    "strings": (saved(np.save, CELL_ARRAY.astype(str)), None),
    "npz": (saved(np.savez_compressed, Q), 0),
    "mat": (saved(savemat, {"Q": Q.astype(float)}), 0),
    "workspace": (saved(savemat, {"K": 4, "v": [1, 2], "Q": Q, "s": "ab"}, do_compression=True), 0),
    "sparse": (saved(savemat, {"Q": csc_array(Q.astype(float))}), 0),
    "version 4": (saved(savemat, {"Q": Q.astype(float), "s": "ab", "z": 1j}, format="4"), 0),
    "version 4, bytes": (saved(savemat, {"Q": Q.astype(np.uint8)}, format="4"), 0),
    "version 4, sparse": (saved(savemat, {"Q": csc_array(Q.astype(float))}, format="4"), 0),
    "version 4, big-endian": (
        struct.pack(">5i2s", 1000, 5, 4, 0, 2, b"Q") + Q.T.astype(">f8").tobytes(),
        0,
    ),
    "big-endian": (
        b"MATLAB 5.0".ljust(124)
        + b"\1\0MI"
        + struct.pack(">10I2H4s2I", 14, 88, 6, 8, 6, 0, 5, 8, 5, 4, 1, 1, b"Q", 3, 40)
        + Q.T.astype(">i2").tobytes(),
        0,
    ),
    "beside a struct": (saved(savemat, {"s": {"P": Q.T}, "Q": Q.astype(np.int8)}), 0),
    "empty cells": (saved(savemat, {"Q": np.where(Q, CELL_ARRAY, "")}, do_compression=True), ""),
    "black stars": (saved(savemat, {"Q": np.where(Q, CELL_ARRAY, "★")}), None),
    "cell array": (saved(savemat, {"Q": CELL_ARRAY}), None),
}


@pytest.mark.parametrize("name", READABLE)
def test_binary_files(name):
    data, star = READABLE[name]
    assert read_array(io.BytesIO(data), star=star).cells.tolist() == Q.tolist()


def test_labels_only_when_the_user_says_so():
    data = saved(np.save, np.pad(Q, ((1, 0), (0, 1)), constant_values=9))
    assert read_array(io.BytesIO(data), star=0).cells.shape == (6, 5)
    found = read_array(io.BytesIO(data), star=0, header=True, row_labels="right")
    assert found.cells.tolist() == Q.tolist() and len(found.notes) == 2


UNREADABLE = {
    "--star 0": saved(np.save, Q),
    "row 1, column 3: '0.5'": saved(np.save, Q / 2),
    "shape is (20,)": saved(np.save, Q.ravel()),
    "bool values": saved(np.save, Q == 0),
    "ends before its array": saved(np.save, Q)[:-9],
    "2 arrays: P and Q": saved(savemat, {"P": Q, "Q": Q}),
    "2 arrays: P.npy and Q.npy": saved(np.savez, P=Q, Q=Q),
    "no matrix of numbers": saved(savemat, {"K": 4}),
    "damaged": saved(savemat, {"Q": Q}, do_compression=True)[:-20],
    "complex values": saved(savemat, {"Q": Q * 1j}),
    "row 1, column 2: the cell holds a 1×1 struct": saved(
        savemat, {"Q": np.array([["*", {"a": 1}]], object)}
    ),
    "wrong type or size": (SAMPLES / "one-bad-byte.mat").read_bytes(),
    "not a text file": bytes(100),
    "'-v7'": b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400),
    "CSV from a spreadsheet": saved(spreadsheet),
    "numpy's savetxt": pickle.dumps(Q),
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_refusals(refused, cause):
    refused("verify -", cause, stdin=UNREADABLE[cause])


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    trap = np.array([[Trap(), 1]], object)
    for data in (saved(np.save, trap), saved(np.savez, trap)):
        with pytest.raises(InputError, match="pickled Python objects"):
            read_array(io.BytesIO(data))
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name", ["array-and-string.mat", "version-4.mat"])
def test_samples(name):
    assert read_array(SAMPLES / name, star=0).cells.tolist() == Q[:4].tolist()


def test_the_workspace_of_matlabs_objects_is_no_array():
    nameless = saved(savemat, {"x": Q.T})[128:].replace(b"\1\0\1\0x\0\0\0", b"\1" + bytes(7))
    found = read_array(io.BytesIO(READABLE["mat"][0] + nameless), star=0)
    assert (found.cells.tolist(), found.notes) == (Q.tolist(), [])


def test_a_vector_in_a_cell_is_a_symbol():
    cells = np.array([["*", np.array([1.0, 2])], [np.array([2, 1]), "*"]], object)
    found = read_array(io.BytesIO(saved(savemat, {"Q": cells})))
    assert [found.written(found.cells[place]) for place in ((0, 1), (1, 0))] == ["[1 2]", "[2 1]"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ((SAMPLES / "matrix-in-a-cell.mat").read_bytes(), "the cell holds a"),
        (saved(np.savez_compressed, np.full((2, 2), "1", "U2000000")), "Each cell takes"),
    ],
    ids=["mat", "npz"],
)
def test_a_huge_cell_is_refused_without_being_unpacked(data, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_array(io.BytesIO(data))
        assert tracemalloc.get_traced_memory()[1] < 2 * 10**6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", READABLE)
def test_one_wrong_byte_gives_an_array_or_a_message(name):
    (data, star), rng = READABLE[name], random.Random(1)
    is_checked = name in ("npz", "workspace", "empty cells")  # compression adds a checksum
    for _ in range(60):
        spoiled = bytearray(data)
        spoiled[rng.randrange(len(data))] = rng.choice([0, 1, 14, 255, rng.randrange(256)])
        with suppress(InputError):
            cells = read_array(io.BytesIO(spoiled), star=star).cells
            assert cells.tolist() == Q.tolist() if is_checked else cells.ndim == 2


def test_the_variable_that_was_read_is_named():
    found = read_array(io.BytesIO(READABLE["workspace"][0]), star=0)
    assert found.notes == ["Of the 4 variables, Q was read."]
