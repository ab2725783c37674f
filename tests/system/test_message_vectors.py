"""rx406 decode and encode against laboratories' messages and the standards' examples."""

import csv
import json

import pytest

from harness import ROOT

VECTORS = ROOT / "tests" / "vectors"
FIRMWARE_FAULTS = {
    "FFFED08C9F00C05FC0FF06728BF783E0F66C": ["offset_without_position"],
    "FFFED0CC9E00C05FC0FF010D877783E0F66C": ["position_out_of_range"],
}
# The inputs of the C/S T.007 navigation script, and the bits that approved beacons sent.
RANGES = [("standard_location_test", 65, 85), ("standard_location_test", 113, 132),
          ("national_location_test", 59, 85), ("national_location_test", 113, 126),
          ("test_user_location", 108, 132)]
NAVIGATION_SCRIPT = {
    "0°00'59\"S 0°00'57\"W": "100400 8420E 4002000 284E 1001000",
    "0°00'53\"N 0°00'51\"E": "000000 8360D 0000000 26CD 0000000",
    "0°11'10\"N 179°47'07\"E": "000ACF 0F222 0019678 060D 0006B3C",
    "0°34'55\"N 179°35'59\"E": "0012CE 93A60 - - -",
    "0°10'55\"N 179°51'01\"E": "- - 001567A 2710 -",
    "0°11'03\"S 179°46'00\"W": "100ECF 0FA10 401B677 0740 1007B3C",
    "89°15'08\"S 89°00'01\"E": "1B2964 80A00 6CA0B20 06C0 1B28590",
    "89°16'10\"S 89°00'01\"W": "1B2D64 84E00 6CA2B20 21C0 1B29590",
    "89°59'04\"N 179°59'54\"W": "0B46D0 03801 2D03680 0701 0B41B40",
    "89°57'59\"N 179°59'24\"E": "0B42D0 08009 2CF5680 2009 0B3CB40",
    "36°30'00\"S 138°29'59\"W": "14962A 80200 523F14F 2040 14918A7",
}


def vectors(name):
    return [json.loads(line) for line in (VECTORS / name).read_text().splitlines()]


def example(source):
    return next(v for v in vectors("standard-examples.jsonl") if v["source"] == source)


def bits(text, first, last):
    """Of hex that starts at bit 1, or of the second generation, two bits before."""
    text = text.strip()
    binary = f"{int(text, 16):0{4 * len(text)}b}"[2 if len(text) > 36 else 0:]
    return binary[first - 1:last]


def codes(message):
    """The binary content of the table's rows as numbers, by their first bit."""
    return {row["first_bit"]: int(row["binary"], 2) for row in message["table"]}


def test_laboratory_messages(rx406):
    with open(VECTORS / "lab-messages.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    messages = rx406.json("decode", "--json", *[row["hex"] for row in rows], status=1)
    assert len(messages) == len(rows) == 89
    for row, message in zip(rows, messages):
        assert message["hex_id"] == row["hex_id"]
        for key in ("latitude_deg", "longitude_deg"):
            wanted = pytest.approx(float(row[key]), abs=1e-6) if row[key] else None
            assert message.get(key) == wanted, row["hex"]
        errors = [f["code"] for f in message["findings"] if f["severity"] == "error"]
        assert errors == FIRMWARE_FAULTS.get(row["hex"], [])
        assert "".join(field["binary"] for field in message["table"]) == bits(row["hex"], 1, 144)


def test_like_moves_a_laboratory_beacon(rx406):
    self_test = "FFFED08C92F423F07FDFFB2BF03783E0F66C"
    located = "FFFE2F8C92F423F03340326039779B469B07"
    for like in (self_test, self_test[:28], "1925E847E0FFBFF"):
        made = rx406("encode", "--like", like, "--position", "51°21'51\"N 1°23'25\"E")
        assert made.stdout == located + "\n"
        assert "live distress" in made.stderr
    made = rx406("encode", "--like", located, "--position", "none", "--self-test")
    assert (made.stdout, made.stderr) == (self_test + "\n", "")


@pytest.mark.parametrize("position", NAVIGATION_SCRIPT)
def test_navigation_script(rx406, position):
    made = {protocol: rx406("encode", "--protocol", protocol, "--country", 201,
                            "--position", position).stdout for protocol in {r[0] for r in RANGES}}
    for (protocol, first, last), wanted in zip(RANGES, NAVIGATION_SCRIPT[position].split()):
        assert wanted == "-" or int(bits(made[protocol], first, last), 2) == int(wanted, 16)


def test_coarse_position_comes_from_the_true_one(rx406):
    made = rx406("encode", "--protocol", "national_location_test", "--country", 201,
                 "--position", "44°34'59\"N 0°E").stdout
    assert bits(made, 60, 71) == f"{44:07b}{34 // 2:05b}"
    assert bits(made, 113, 119) == "1010000"


def test_first_generation_examples(rx406):
    short = example("T.001 B1")
    [message] = rx406.json("decode", "--json", short["hex"])
    wanted = short["expected"]
    assert [message[key] for key in ("hex_id", "format", "country_code", "protocol")] == [
        wanted["hex_id"], wanted["format"], wanted["country"], "serial_float_free_user"]
    assert (message["fields"]["homing"], message["fields"]["activation"]) == ("121.5", "automatic")
    for key in ("us_manufacturer", "us_sequence", "us_model", "us_run"):
        assert message["unconfirmed"][key] == wanted[key]
    assert codes(message)[86] == int(wanted["bch1"], 2)

    wanted = example("T.001 B2")["expected"]
    made = rx406("encode", "--like", short["hex"], "--position", "43 33.63 N 1 28.85 E").stdout
    assert bits(made, 107, 144) == wanted["bits_107_132"] + wanted["bch2"]

    rls = example("T.001 B3")
    assert rx406.json("decode", "--json", rls["hex"])[0]["moffset"] == rls["expected"]["moffset"]
    made = rx406("encode", "--protocol", "rls_location_epirb", "--country", 201, "--tac", 1042,
                 "--serial", 1).stdout
    assert bits(made, 41, 52) == "01" + "0000101010"


def test_checksums_of_the_secretariats_decoder(rx406):
    wanted = {"ADCD00800440401": "3ED6C", "193BFCE031BFDFF": "D5399", "1D0E4E9142FFBFF": "0FBCF"}
    messages = rx406.json("decode", "--json", *wanted)
    assert {m["hex_id"]: m["unconfirmed"]["checksum"] for m in messages} == wanted


def test_second_generation_examples(rx406):
    vector = example("T.018 B.1, B.2")
    wanted, given = vector["expected"], vector["input"]
    made = rx406("encode", "--protocol", "second_generation", "--tac", 230, "--serial", 573,
                 "--country", 201, "--position", f"{given['lat']},{given['lon']}", "--elapsed-h", 1,
                 "--fix-age-min", 6, "--altitude-m", given["altitude_m"], "--hdop", 0.8,
                 "--vdop", 2, "--battery-percent", 80, "--fix", "3d").stdout
    assert made[:51] == vector["hex"]
    assert bits(made, 203, 250) == wanted["bch"]

    [message] = rx406.json("decode", "--json", vector["hex"])
    assert (message["hex_id"], message["hex_id_15"]) == (wanted["hex_id_23"], wanted["hex_id_15"])
    assert message["findings"] == []

    made = rx406("encode", "--like", made.strip(), "--position", "35 46.295 N 0 E").stdout
    assert bits(made, 44, 66) == example("T.018 C.5")["expected"]["bits_44_66"]
    rls = example("T.018 F")
    [message] = rx406.json("decode", "--json", rls["hex"])
    assert (message["generation"], message["hex_id"]) == (2, rls["hex"])
    assert message["moffset"] == rls["expected"]["moffset"]


FIRST_BITS = {"activation": 107, "altitude_code": 109, "freshness": 113, "trigger": 186,
              "gnss": 190, "battery_code": 192, "accepts_type1": 161, "accepts_type2": 162,
              "provider": 167, "got_type1": 170, "got_type2": 171}
FIELD_NAMES = {"operator": "operator_3ld", "method": "deactivation"}


@pytest.mark.parametrize("vector", vectors("constructed.jsonl"),
                         ids=lambda vector: vector["expected"]["kind"])
def test_constructed(rx406, vector):
    [message] = rx406.json("decode", "--json", vector["hex"])
    wanted = dict(vector["expected"])
    kind = wanted.pop("kind")
    assert message["cancellation"] == kind.endswith("cancellation")
    assert message["test"] == kind.endswith("test")
    found = {**message["fields"], "hex_id": message["hex_id"],
             "lat": round(message.get("latitude_deg", 0), 6),
             "lon": round(message.get("longitude_deg", 0), 6)}
    for key, value in wanted.items():
        if key in FIRST_BITS:
            assert codes(message)[FIRST_BITS[key]] == value, key
        else:
            assert found[FIELD_NAMES.get(key, key)] == value, key


def test_an_elt_dt_sends_its_three_messages_by_turns(rx406):
    located, operator, cancellation = (v["hex"] for v in vectors("constructed.jsonl")[:3])

    def like(message, *options):
        return rx406("encode", "--like", message, *options).stdout.strip()[6:]

    assert like(located, "--content", "cancellation") == cancellation
    assert like(located, "--operator-3ld", "BAW", "--activation", "manual",
                "--altitude-m", "unknown") == operator
    for earlier in (operator, cancellation):
        assert like(earlier, "--position", "-35.296667,149.132222", "--activation", "external",
                    "--altitude-m", 5000, "--freshness", "recent") == located
