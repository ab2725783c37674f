"""rx406 scan on SigMF pairs and archives."""

import io
import json
import tarfile

import numpy as np
import pytest

from recordings import (BURST_S, CENTER, FREQUENCY, HEX, LENGTH_S, RATE, START, Scanner, check,
                        numbers, samples, sound)

FRAMES = int(LENGTH_S * RATE)
FIRST = {"sample_start": 0, "frequency": CENTER, "datetime": START + "Z"}


@pytest.fixture
def scan(rx406, tmp_path):
    return Scanner(rx406, tmp_path)


def metadata(datatype="ci16_le", captures=(FIRST,), **fields):
    def core(keys):
        return {f"core:{key}": value for key, value in keys.items()}
    fields = {"datatype": datatype, "version": "1.2.5", "sample_rate": RATE, **fields}
    return json.dumps({"global": core(fields), "captures": list(map(core, captures))}).encode()


def archive(members, style=tarfile.PAX_FORMAT):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w", format=style) as tar:
        for name, contents in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(bytes(contents))
            tar.addfile(member, io.BytesIO(bytes(contents)))
    return out.getvalue()


@pytest.mark.parametrize("datatype, dtype", [
    ("ci8", "i1"), ("ci16_be", ">i2"), ("cu16_le", "<u2"), ("ci32_be", ">i4"),
    ("cu32_le", "<u4"), ("cf32_be", ">f4"), ("cf64_be", ">f8")])
def test_datatypes(scan, datatype, dtype):
    scan.write("x.sigmf-meta", metadata(datatype))
    assert scan.one("x.sigmf-data", numbers(dtype))["time"].startswith(START)


@pytest.mark.parametrize("name", ["X.SIGMF-META", "x.sigmf-data", "x"])
def test_a_pair_is_found_by_either_name_or_its_stem_in_any_case(scan, name):
    scan.write("X.SIGMF-META", metadata())
    scan.write("x.sigmf-data", numbers("<i2"))
    scan.one(name, None)


def test_real_samples_are_radio_or_sound(scan):
    scan.write("x.sigmf-meta", metadata("rf32_le"))
    scan.one("x.sigmf-data", numbers("<f4", samples().real))
    assert "--format audio" in scan.notes
    scan.write("x.sigmf-meta", metadata("ri16_le", []))
    assert [record["hex"] for record in scan("x.sigmf-data", sound())] == [HEX]
    assert "--center" in scan.notes


@pytest.mark.parametrize("name", ["x.sigmf-meta", "x.dat"])
def test_another_dataset_with_headers_trailer_and_channels(scan, name):
    captures = [{**FIRST, "header_bytes": 7}, {"sample_start": 12000, "header_bytes": 5}]
    scan.write("x.sigmf-meta", metadata("cf32_le", captures, dataset="x.dat", num_channels=2,
                                        trailing_bytes=64))
    frames = np.column_stack([samples(), 0 * samples()])
    scan.write("x.dat", b"\xff" * 7 + bytes(frames[:12000]) + b"\xff" * 5 + bytes(frames[12000:])
               + b"\xff" * 64)
    scan.one(name, None)
    assert "only the first" in scan.notes and "NaN" not in scan.notes


@pytest.mark.parametrize("second, lost_s, retuned_hz", [
    ({"datetime": "2026-01-02T03:04:06Z"}, 0, 0),
    ({"global_index": FRAMES + 10 * RATE}, 10, 0),
    ({"datetime": "2026-01-02T03:04:15.875Z"}, 10, 0),
    ({"frequency": CENTER + 3000}, 0, 3000)])
def test_capture_segments(scan, second, lost_s, retuned_hz):
    scan.write("x.sigmf-meta", metadata(captures=[FIRST, {"sample_start": FRAMES, **second}]))
    before, after = scan("x.sigmf-data", np.tile(numbers("<i2"), 2))
    check(before)
    check(after, BURST_S + LENGTH_S + lost_s, FREQUENCY + retuned_hz)
    assert float(after["time"][17:-1]) == pytest.approx(5 + after["offset_s"], abs=1e-5)
    assert ("10.000 s of samples are missing" in scan.notes) == bool(lost_s)


def test_many_gaps_are_summed_up(scan):
    captures = [{"sample_start": i, "global_index": i * RATE} for i in range(31)]
    scan.write("x.sigmf-meta", metadata(captures=captures))
    scan("x.sigmf-data", bytes(400))
    assert scan.notes.count("s of samples are missing") == 10 and "20 more" in scan.notes


@pytest.mark.parametrize("name, style", [
    ("x.sigmf", tarfile.PAX_FORMAT), ("x.tar", tarfile.GNU_FORMAT), ("-", tarfile.USTAR_FORMAT)])
def test_an_archive_of_two_recordings(scan, name, style):
    deep = "long" * 30 + "/b"
    first, second = scan(name, archive({
        "a/._a.sigmf-meta": b"\0", "a/a.sigmf-meta": metadata(),
        deep + ".sigmf-data": numbers("<f4"), "a/a.sigmf-data": numbers("<i2"),
        deep + ".sigmf-meta": metadata("cf32_le", [{"frequency": CENTER - 3000}])}, style))
    check(first)
    check(second, BURST_S + LENGTH_S, FREQUENCY - 3000)
    assert "time" in first and "time" not in second


def test_an_archive_that_is_cut_short(scan):
    whole = archive({"a.sigmf-meta": metadata(), "a.sigmf-data": numbers("<i2")})
    scan.one("x.sigmf", whole[:-12001])
    assert "cut short" in scan.notes


@pytest.mark.parametrize("text, words", [
    (b'{"global":\n{,}}', "x.sigmf-meta:2"),
    (b"[]", "core:datatype"),
    (metadata("cf32"), "not cf32"),
    (metadata(sample_rate=None), "--rate"),
    (metadata(sample_rate=[1]), "must be a number"),
    (metadata(num_channels=1e9), "core:num_channels"),
    (metadata(dataset="../y"), "same folder"),
    (metadata(captures=[{"datetime": "yesterday"}]), "core:datetime"),
    (metadata(captures=[{"sample_start": 9}, FIRST]), "order"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_metadata_names_the_cause(scan, text, words):
    scan.write("x.sigmf-meta", text)
    scan("x.sigmf-data", bytes(400), status=2)
    assert words in scan.notes
