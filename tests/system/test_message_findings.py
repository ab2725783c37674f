"""Each coding rule, broken in one message whose BCH codes are made by separate code."""

import re

import pytest

from harness import ROOT
from signals.messages import BCH1_GENERATOR, BCH2_GENERATOR, protect, to_hex

GEN2_GENERATOR = 0x1C7EB85DF3C97
STANDARD = "FFFE2F8C96F9C063334030D926779B469B07"
NO_POSITION = "FFFED08C96F9C0637FDFF992EF3783E0F66C"
FLOAT_FREE = "FFFE2F56E6804002202009655250"
ELT_DT = "FFFE2F8E8910781DE8E9553F66299877E51B"
CANCELLATION = "FFFE2F8E8910781DFF5FD616AA8F1E0F01EE"
GEN2 = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"
SPACE, A = "100100", "111000"


def changed(text, changes, mend=True):
    """The message with binary digits put in from the bits given."""
    lead = 2 if len(text) == 63 else 0
    bits = f"{int(text, 16):0{4 * len(text)}b}"
    for first, digits in changes.items():
        bits = bits[:lead + first - 1] + digits + bits[lead + first - 1 + len(digits):]
    if mend and lead:
        bits = bits[:2] + protect(bits[2:204], GEN2_GENERATOR)
    elif mend:
        tail = protect(bits[106:132], BCH2_GENERATOR) if len(bits) == 144 else bits[106:]
        bits = bits[:24] + protect(bits[24:85], BCH1_GENERATOR) + tail
    return to_hex(bits)


RLS = changed(ELT_DT, {37: "1101" "10" f"{42:010b}{7:014b}", 107: "11" "10" "00" "01"})
AVIATION = changed(FLOAT_FREE, {37: "001" + SPACE * 2 + A * 5 + "00"})
GEN2_RLS = changed(GEN2, {42: "1", 155: "0010" "00" "10" "0000" "001".ljust(48, "0")})
ERRORS = [
    ("bit_sync", "Bits 1-15", changed(STANDARD, {4: "0"})),
    ("frame_sync", "Bits 16-24", changed(STANDARD, {16: "1"})),
    ("bch_mismatch", "bits 41 and 42", changed(STANDARD, {41: "00"}, mend=False)),
    ("bch_mismatch", "Bits 133-144", changed(STANDARD, {144: "0"}, mend=False)),
    ("bch_mismatch", "Bits 203-250", changed(GEN2, {1: "111111"}, mend=False)),
    ("bch_uncorrectable", "Bits 86-106", changed(STANDARD, {86: "0" * 21}, mend=False)),
    ("bch_uncorrectable", "101100000111", changed(STANDARD, {133: "0" * 12}, mend=False)),
    ("format_flag", "Bit 25", FLOAT_FREE + "12345678"),
    ("cut_off", "Bits 113-144", STANDARD[:28]),
    ("cut_off", "ELT(DT)", "FFFED0" + changed(ELT_DT, {67: "0" + "1" * 8 + "0" + "1" * 9})[6:28]),
    ("fixed_bits", "Bits 107-110", changed(STANDARD, {107: "1100"})),
    ("fixed_bits", "Bit 25", changed(RLS[:28], {25: "0"})),
    ("fixed_bits", "Bits 115-123", changed(CANCELLATION, {115: "1"})),
    ("fixed_bits", "Bit 112", changed(AVIATION, {107: "110001"})),
    ("fixed_bits", "Bits 141-154", changed(GEN2, {155: "1" * 46 + "10"})),
    ("unassigned_protocol", "Bits 37-40", changed(STANDARD, {37: "0001"})),
    ("unassigned_protocol", "Bits 37-39", changed(FLOAT_FREE, {37: "101"})),
    ("unassigned_code", "Bits 40-42", changed(FLOAT_FREE, {40: "111"})),
    ("unassigned_code", "Bits 109-112", changed(FLOAT_FREE, {107: "111001"})),
    ("unassigned_code", "Bits 41-42", changed(ELT_DT, {41: "11"})),
    ("unassigned_code", "Bits 115-117", changed(ELT_DT, {113: "00" "001"})),
    ("unassigned_code", "Bits 113-114", changed(RLS, {113: "00"})),
    ("unassigned_code", "Bits 91-93", changed(GEN2, {91: "110"})),
    ("unassigned_code", "Bits 155-158", changed(GEN2, {155: "0101"})),
    ("unassigned_code", "Bits 196-198", changed(GEN2, {196: "110"})),
    ("unassigned_character", "Bits 58-63", changed(AVIATION, {58: "000000"})),
    ("unassigned_character", "Bits 72-75",
     changed(FLOAT_FREE, {37: "110" + A * 4 + "0001" "0001" "1011" "001101" "00"})),
    ("justification", "Bits 40-81", changed(AVIATION, {76: SPACE})),
    ("out_of_range", "Bits 51-64", changed(STANDARD, {51: "0" * 14})),
    ("out_of_range", "Bits 41-60", changed(STANDARD, {37: "0010" + f"{1000000:020b}"})),
    ("out_of_range", "Bits 43-52", changed(RLS, {43: f"{955:010b}"})),
    ("unallocated_country", "Bits 27-36", changed(STANDARD, {27: f"{999:010b}"})),
    ("position_out_of_range", "Bits 65-74", changed(STANDARD, {66: f"{361:09b}"})),
    ("position_out_of_range", "Bits 113-122", changed(STANDARD, {66: f"{360:09b}"})),
    ("position_out_of_range", "Bits 123-132", changed(STANDARD, {129: "1111"})),
    ("position_out_of_range", "Bits 44-66", changed(GEN2, {45: f"{90:07b}"})),
    ("half_default_position", "Bits 65-74", changed(STANDARD, {65: "0" + "1" * 9})),
    ("half_default_position", "Bits 123-132", changed(STANDARD, {123: "1" "00000" "1111"})),
    ("offset_without_position", "Bits 113-132", changed(NO_POSITION, {119: "0000"})),
    ("float_free_manual", "Bit 108", changed(FLOAT_FREE, {108: "0"})),
    ("ship_security_homing", "Bit 112", changed(STANDARD, {37: "1100" + "0" * 24})),
    ("rls_no_capability", "Bits 109-110", changed(RLS, {109: "00"})),
    ("rls_no_capability", "Bits 161-162", changed(GEN2_RLS, {161: "00"})),
    ("rls_feedback", "Bits 172-191", changed(GEN2_RLS, {180: "1"})),
    ("fresh_without_position", "Bits 113-114",
     changed(ELT_DT, {67: f"{0x3FDFF:019b}", 115: f"{0x21F0F:018b}"})),
    ("elt_dt_with_rls", "Bit 42", changed(GEN2_RLS, {138: "011"})),
    ("system_test_id", "Bits 91-93", changed(GEN2, {91: "111"})),
    ("leading_bits", "before bit 1", "4" + GEN2[1:]),
]
WARNINGS = [
    ("incomplete", "Bits 113-144", STANDARD[6:28]),
    ("incomplete", "padding", STANDARD[6:28] + "FFFFFFFF"),
    ("legacy_format", "Bits 25-26", changed(STANDARD[:28], {25: "0"})),
    ("coarse_position_only", "Bits 113-132", changed(STANDARD, {113: f"{0x83E0F:020b}"})),
    ("coarse_not_nearest", "Bits 113-122", changed(STANDARD, {114: f"{29:05b}"})),
    ("minus_zero_offset", "Bits 123-132", changed(STANDARD, {123: "0" * 10})),
    ("position_in_self_test", "Bits 65-85", "FFFED0" + STANDARD[6:]),
    ("position_in_id", "192DF380C6FFBFF", "192DF380C666806"),
    ("rls_provider", "Bits 113-114", changed(RLS, {113: "11"})),
    ("rls_approval_number", "Bits 43-52", changed(RLS, {43: f"{949:010b}"})),
    ("unexpected_rotating_field", "Bits 155-158", changed(GEN2, {138: "011"})),
    ("system_beacon_tac", "Bits 138-140", changed(GEN2, {1: "1" * 16})),
    ("fixed_bits", "unconfirmed", changed(AVIATION, {37: "000"})),
]


@pytest.mark.parametrize("severity, cases", [("error", ERRORS), ("warning", WARNINGS)])
def test_each_breach_gives_its_one_finding(rx406, severity, cases):
    messages = rx406.json("decode", "--json", *[text for _, _, text in cases],
                          status=int(severity == "error"))
    assert len(messages) == len(cases)
    for (code, words, text), message in zip(cases, messages):
        assert [(f["code"], f["severity"]) for f in message["findings"]] == [(code, severity)], text
        assert words in message["findings"][0]["text"]
        if code in ("position_out_of_range", "half_default_position"):
            assert "latitude_deg" not in message


def test_the_unbroken_messages_give_none(rx406):
    lawful = [STANDARD, NO_POSITION, NO_POSITION[:28], FLOAT_FREE, FLOAT_FREE + "00000000", ELT_DT,
              CANCELLATION, GEN2, RLS, AVIATION, GEN2_RLS,
              changed(GEN2, {44: "11111111000001111100000" "111111111111110000011111"}),
              changed(FLOAT_FREE + "00000000", {25: "1", 107: "0" * 26})]
    messages = rx406.json("decode", "--json", *lawful)
    assert [message["findings"] for message in messages] == [[]] * len(lawful)
    assert (messages[-1]["latitude_deg"], messages[-1]["longitude_deg"]) == (0, 0)


@pytest.mark.parametrize("text", [GEN2[:51], GEN2])
def test_hex_padded_on_the_right_is_suspected(rx406, text):
    shifted = f"{int(text, 16) << 2:0{len(text)}X}"
    [message] = rx406.json("decode", "--json", shifted, status=1)
    assert message["findings"][-1]["code"] == "padded_on_right"
    assert text in message["findings"][-1]["text"]


def test_every_code_is_tried_and_documented():
    in_code = dict(re.findall(r'\{"(\w+)",\s+SEVERITY_(\w+)\}',
                              (ROOT / "decoder/rules.c").read_text()))
    in_docs = dict(re.findall(r"^\| `(\w+)` \| (error|warning)",
                              (ROOT / "docs/findings.md").read_text(), re.MULTILINE))
    assert in_docs == {code: severity.lower() for code, severity in in_code.items()}
    assert {case[0] for case in ERRORS + WARNINGS} | {"padded_on_right"} == set(in_code)
