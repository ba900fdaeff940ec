"""Arrays in .npy, .npz and .mat."""

import io
import pickle
import zipfile

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from mamiso.constructions import read_array
from mamiso.formulas import InputError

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


def test_the_variable_that_was_read_is_named():
    found = read_array(io.BytesIO(READABLE["workspace"][0]), star=0)
    assert found.notes == ["Of the 4 variables, Q was read."]
