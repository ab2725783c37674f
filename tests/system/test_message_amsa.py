"""rx406 decode against the Australian Maritime Safety Authority's kits, field by field."""

import json

import pytest

KINDS = {
    "Ship Security MMSI": "standard_location_ship_security",
    "Maritime MMSI": "standard_location_epirb_mmsi",
    "PLB - Serial": "standard_location_plb_serial",
    "EPIRB - Serial": "standard_location_epirb_serial",
    "ELT - Serial": "standard_location_elt_serial",
    "Aircraft Address": "_address", "Aircraft Operator": "_operator",
    "Personal (PLB)": "national_location_plb", "Reserved (orbitography)": "spare_location",
    "Test": "test", "Return Link Service": "rls_location", "ELT (DT)": "elt_dt_location",
    "Maritime (Float Free)": "serial_float_free", "Maritime (Non-Float Free)": "serial_epirb",
    "Personal": "serial_plb", "Spare": "spare", "ELT": "_elt", "EPIRB": "_epirb", "PLB": "_plb",
    "Maritime": "maritime_user", "Serial": "serial_", "Orbitography": "orbitography",
    "Radio Call Sign": "radio_call_sign_user", "National User": "national_user",
    "Aircraft 24 bit address": "_address",
    "Aircraft operator designator and serial number": "_operator",
    "Type approval certificate and serial number": "_serial",
}
# The kit's key, and our field of the same value.
FIELDS = {
    "countryCode": "country", "encodedPositionSource": "source", "homing121_5MHz": "homing",
    "specificBeaconNumber": "beacon_number", "cSTypeApproval": "tac", "cSTypeApprovalNumber": "tac",
    "beaconSerialNumber": "serial", "serialNumber": "serial", "aircraftSerialNumber": "serial",
    "rlsId": "serial", "rlsTacNumber": "tac", "aircraft24BitAddressHex": "address",
    "aircraftOperator": "operator", "aircraftRegistrationMarking": "registration",
    "specificEltNumber": "elt_number", "additionalEltNumbers": "elt_number",
    "radioCallsign": "call_sign", "orbitographyId": "name", "rlsProviderId": "provider",
    "auxiliaryRadioLocatingDevice": "homing", "activationType": "activation",
    "fireFlag": "fire", "medicalHelpFlag": "medical_help", "disabled": "disabled",
    "rlmCapabilityType1Auto": "accepts_type_1", "rlmCapabilityType2Manual": "accepts_type_2",
    "rlmReceivedType1Auto": "received_type_1", "rlmReceivedType2Manual": "received_type_2",
    "uSManufacturerId": "us_manufacturer", "uSSequenceNumber": "us_sequence",
    "uSModelId": "us_model", "uSRunNumber": "us_run",
}
WORDS = {
    "yes": "true", "no": "false", "121.5 mhz": "121.5", "maritime 9ghz sart": "sart",
    "other device(s)": "other", "automatic and manual": "automatic",
    "manual activation only": "manual", "t188": "188",
}
# The kit's key, and the bits that it prints in binary.
BINARY = {
    "errorCorrectingCode1": (86, 106), "errorCorrectingCode2": (133, 144), "fixedBits": (61, 64),
    "idPosition": (41, 85), "supplementaryData": (107, 112), "orbitographyData": (40, 85),
    "orbitography4Bits": (82, 85), "uSNationalUse": (76, 83), "pdf2": (113, 132),
    "bch2": (133, 144),
}
NOT_FIELDS = {"messageType", "hexData", "aircraftCallsign", "isLongMessageDefault"}
READ_FROM_PADDING = [("rlsProviderId", "SPARE"), ("nationalUse", "0" * 32)]


def load(shared, name):
    return [json.loads(line) for line in (shared / "vectors" / name).read_text().splitlines()]


def decode(rx406, vectors):
    messages = rx406.json("decode", "--json", *[vector["hex"] for vector in vectors], status=None)
    assert len(messages) == len(vectors)
    return messages


def word(value):
    text = str(value).strip().lower()
    return WORDS.get(text, text)


class Reading:
    """One of our messages, asked in the kit's terms."""

    def __init__(self, message):
        self.message = message
        self.fields = {**message["fields"], **message.get("unconfirmed", {})}
        self.rows = {row["field"]: row for row in message["table"]}
        self.codes = {finding["code"] for finding in message["findings"]}
        self.binary = "-" * (message["table"][0]["first_bit"] - 1) + "".join(
            row["binary"] for row in message["table"])

    def bits(self, first, last):
        return self.binary[first - 1:last]

    def angle(self, axis, part):
        """The sum of the table's rows for a coarse angle or an offset, in degrees."""
        rows = [row["meaning"] for name, row in self.rows.items()
                if name.startswith(f"{axis}{part}, ")]
        size = sum(float(text[:-1]) / 60 ** "°'\"".index(text[-1]) for text in rows[1:])
        return -size if rows[0] in ("south", "west", "minus") else size

    def agrees(self, key, value):
        axis = "Latitude" if "atitude" in key else "Longitude"
        if key in ("latitude", "longitude"):
            if "position_out_of_range" in self.codes:
                return f"{key}_deg" not in self.message
            return self.message[f"{key}_deg"] == pytest.approx(float(value), abs=1e-6)
        if key.startswith("coarsePosition"):
            return self.angle(axis, "") == pytest.approx(float(value))
        if key.startswith("offsetPosition"):
            return self.angle(axis, " offset") == pytest.approx(value)
        if "incomplete" in self.codes and (key, value) in READ_FROM_PADDING:
            return True
        if key.startswith("uS") and "tac" in self.fields:  # the kit reads these over the TAC
            return "us_run" not in self.fields
        if key in FIELDS:
            return word(self.fields.get(FIELDS[key])) == word(value)
        if key in BINARY:
            return self.bits(*BINARY[key]) == value.split()[0]
        if key in ("protocolType", "userProtocolType", "beaconType", "eltIdentityType"):
            aviation = "serial_elt" if key == "beaconType" else "aviation_user"
            return {**KINDS, "Aviation": aviation}[value] in self.message["protocol"]
        if "Mmsi" in key:
            return self.fields["mmsi"] == f"{self.fields['country']:03}{int(value):06}"
        return getattr(self, key)(value)

    def hexId(self, value):
        return self.message["hex_id"] == value

    def aircraft24BitAddressOctal(self, value):
        return int(self.fields["address"], 16) == int(value, 8)

    def cSCertNumberPresent(self, value):
        return ("tac" in self.fields) == value

    def emergencyCodePresent(self, value):
        return self.rows["Emergency code flag"]["binary"] == str(int(value))

    def natureOfDistress(self, value):
        meaning = self.rows.get("Nature of distress", {}).get("meaning", "")
        named = value.partition("(")[2].lower().replace("spare", "unassigned")
        return self.bits(109, 112) in value and named.startswith(meaning[:4])

    def additionalDataFlag(self, value):
        return self.bits(110, 110) == ("1" if value in ("FIXED VALUE", "POSITION DATA") else "0")

    def nationalUse(self, value):
        return value in self.binary


def test_first_generation(rx406, shared):
    errata = {e["hex"]: e["correct"] for e in load(shared, "amsa-fgb-errata.jsonl")}
    vectors = load(shared, "amsa-fgb.jsonl") + load(shared, "amsa-fgb-extra.jsonl")
    differences = []
    for vector, message in zip(vectors, decode(rx406, vectors)):
        reading = Reading(message)
        for key, value in {**vector["expected"], **errata.get(vector["hex"], {})}.items():
            if key not in NOT_FIELDS and not reading.agrees(key, value):
                differences.append((vector["hex"], key, value))
    assert differences == []


def scale(limits):
    low, high = limits["min"]["value"], limits["max"]["value"]
    return f"{low}_to_{high}" if low else f"up_to_{high}"


def second_generation_fields(expected):
    """The kit's values under our names."""
    vessel = expected.get("vesselId", {})
    kind = vessel.get("vesselIdType", "")
    fields = {
        "tac": expected["tac"], "country": expected["countryCode"],
        "serial": expected.get("serialNo", expected.get("serialNumber")),
        "mmsi": vessel.get("mmsi"), "address": vessel.get("addressHex"),
        "ais": vessel["epirbMmsi"] % 10000 if kind == "MMSI" else None,
        "call_sign" if kind == "RADIO_CALL_SIGN" else "registration": vessel.get("value"),
        "operator": vessel.get("aircraftOperatorDesignator"),
        "operator_serial": vessel.get("serialNumber"),
    }
    if status := expected.get("rotatingField"):
        fields |= {
            "homing": expected["hasAtLeastOneEnabledHomingSignal"],
            "rls": expected["hasEnabledRls"],
            "beacon": {"ELT_NOT_DT": "elt"}[expected["beaconType"]],
            "elapsed_h": status["elapsedTimeSinceActivationHours"],
            "fix_age_min": status["timeSinceLastEncodedLocationMinutes"],
            "altitude_m": status["altitudeEncodedLocationMetres"],
            "hdop": scale(status["dilutionPrecisionHdop"]),
            "vdop": scale(status["dilutionPrecisionVdop"]),
            "activation": status["activationMethod"].split("_")[0].lower(),
            "battery_percent": scale(status["remainingBatteryCapacityPercent"]),
            "fix": status["gnssStatus"][-2:].lower(),
        }
    return fields


def test_second_generation(rx406, shared):
    vectors = load(shared, "amsa-sgb.jsonl")
    for vector, message in zip(vectors, decode(rx406, vectors)):
        expected = vector["expected"]
        wanted = second_generation_fields(expected)
        assert {name: message["fields"].get(name) for name in wanted} == wanted
        assert message["hex_id"] == expected.get("beacon23HexId", vector["hex"])
        assert message["hex_id_15"] == expected.get("beacon15HexId", vector["hex"][:15])
        assert message["test"] == expected.get("testProtocolFlag",
                                               expected.get("testProtocolMessage"))
        if position := expected.get("encodedGnssPosition"):
            assert (message["latitude_deg"], message["longitude_deg"]) == pytest.approx(
                (position["lat"], position["lon"]), abs=1e-9)
