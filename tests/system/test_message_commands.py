"""rx406 decode and rx406 encode as people use them."""

import re

import pytest

HEX = "FFFE2F8C9EF9C06333403176DCF79B469B07"
ID = "193DF380C6FFBFF"


def test_hex_as_people_paste_it(rx406):
    pairs = re.findall("..", HEX)
    forms = [HEX.lower(), " ".join(pairs), "-".join(pairs), ":".join(pairs), f":{HEX}", f"0x{HEX}",
             " ".join(f"0X{pair}" for pair in pairs), f'"{HEX}"', f"\t{HEX[:6]}\u00a0{HEX[6:]} "]
    messages = rx406.json("decode", "--json", *forms)
    assert [message["hex"] for message in messages] == [HEX] * len(forms)


@pytest.mark.parametrize("pieces", [[HEX[:6], HEX[6:]], re.findall("....", HEX),
                                    re.findall(".....", ID)])
def test_unquoted_pieces_make_one_message(rx406, pieces):
    assert [message["hex_id"] for message in rx406.json("decode", "--json", *pieces)] == [ID]


def test_two_ids_stay_two(rx406):
    assert len(rx406.json("decode", "--json", ID, ID)) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_standard_input_as_editors_save_it(rx406, encoding):
    text = f"{HEX}\r\n\r\n# the same beacon\r\n  {ID}"
    messages = rx406.json("decode", "--json", "-", input=text.encode(encoding))
    assert [message["hex_id"] for message in messages] == [ID, ID]


@pytest.mark.parametrize("text, words", [
    (HEX.replace("0", "O", 1), "character 14 is the letter O"),
    (HEX[:-1], "it has 35 hex digits"),
    (HEX[:30], "begins with the sync bits"),
    (HEX + "G", "character 37 is 'G'"),
    ("é" + HEX, "character 1 is not"),
    ("0" * 23, "second-generation ID"),
    ("A" * 900, "900 hex digits"),
    ("", "0 hex digits"),
])
def test_what_is_not_a_message_is_explained(rx406, text, words):
    done = rx406("decode", text, status=2)
    assert words in done.stderr and done.stdout == ""


def test_a_bad_line_loses_no_other(rx406):
    done = rx406("decode", "--json", "-", input=f"{HEX}\nnonsense\n{ID}\n", status=2)
    assert len(done.stdout.splitlines()) == 2
    assert "line 2" in done.stderr
    assert "no message" in rx406("decode", "-", input="\n", status=2).stderr


def test_what_is_not_known_is_left_out(rx406):
    whole, no_sync, only_id = rx406.json("decode", "--json", "FFFE2F56E6804002202009655250",
                                         "56E6804002202009655250", "ADCD00800440401")
    assert (whole["self_test"], whole["distress"], whole["format"]) == (False, True, "short")
    assert not {"self_test", "distress", "latitude_deg"} & set(no_sync)
    assert "format" not in only_id


def test_text_shows_a_correction_both_ways(rx406):
    wrong = HEX[:-1] + "6"
    text = rx406("decode", wrong, status=1).stdout
    assert f"Received    {wrong}\nCorrected   {HEX}\n" in text
    assert re.search(r"133-144 +101100000111 +BCH-2 .*\n +101100000110 +as received", text)
    assert "51°21'52\"N 1°23'24\"E" in text and "Albania" in text and "FAIL" in text


def test_a_message_beyond_correction_gives_no_position(rx406):
    [message] = rx406.json("decode", "--json", HEX[:22] + "0000" + HEX[26:], status=1)
    assert message["trusted"] is False and message["fields"] == {}
    assert "latitude_deg" not in message


def test_help_lists_the_protocols_and_their_fields(rx406):
    text = " ".join(rx406("encode", "--help").stdout.split())
    assert "Standard location, PLB with serial number: --country --tac --serial" in text
    text = " ".join(rx406("encode", "--protocol", "rls_location_plb", "--help").stdout.split())
    assert "3001 to 3949" in text and "Serial number: 1 to 16383 (required)" in text


def test_a_position_turns_a_user_protocol_into_its_location_form(rx406):
    made = rx406("encode", "--protocol", "maritime-user", "--country", 232, "--mmsi", 232001234,
                 "--position", "-33.9,18.4").stdout
    [message] = rx406.json("decode", "--json", made)
    assert message["protocol"] == "maritime_user_location"
    assert message["fields"]["mmsi"] == "232001234"


PLB = "--protocol standard_location_plb_serial --country 232"


@pytest.mark.parametrize("options, words", [
    ("--country 201", "--protocol NAME or --like HEX"),
    ("--protocol plb --country 201", 'no protocol "plb"'),
    (f"{PLB} --tac 1", "needs serial"),
    (f"{PLB} --tac 1024 --serial 1", "1 to 1023"),
    (f"{PLB} --tac 1.5 --serial 1", "1 to 1023"),
    (f"{PLB} --tac 1 --tac 2 --serial 1", "twice"),
    (f"{PLB} --tac 1 --serial 1 --mmsi 5", 'no field "mmsi"; it has country, tac, serial'),
    (f"{PLB} --tac 1 --serial 1 --position 1,181", "not on the globe"),
    ("--protocol test_user --country 200", "unallocated_country"),
    ("--protocol maritime_user --country 232 --mmsi 233000001", "begin with the country code"),
    ("--protocol maritime_user --country 232 --mmsi 1 --call-sign AB", "other fields"),
    ("--protocol radio_call_sign_user --country 232 --call-sign ABCDE", "then up to three digits"),
    ("--protocol national_user --country 232 --data 1 --position 1,1", "has no position"),
    ("--protocol elt_dt_location_address --country 232 --address 0", "elt_dt_location_test"),
    ("--like 9934039823D00FF", "needs national_id"),
    (f"--like {HEX[:-1]}", "35 hex digits"),
    (f"--like {HEX[:22]}0000{HEX[26:]}", "beyond correction"),
])
def test_encode_refuses_with_cause_and_cure(rx406, options, words):
    done = rx406("encode", *options.split(), status=2)
    assert words in done.stderr and done.stdout == ""


def test_errors_can_be_asked_for(rx406):
    made = rx406("encode", *PLB.split(), "--tac", 0, "--serial", 1, "--allow-errors")
    assert "out_of_range" in made.stderr
    rx406("decode", made.stdout, status=1)
