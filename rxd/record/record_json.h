/* Records, incidents and traces as JSON. What returns a json_t returns NULL without memory. */
#pragma once

#include <jansson.h>

#include "dsp/trace.h"
#include "rxd/base/error.h"
#include "rxd/record/incident.h"
#include "rxd/record/record.h"

/* For json_dumps and its kin. At full precision 144.7 would come out as 144.69999999999999. */
#define RECORD_JSON_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(15))

/* What is not known is left out. Enough digits are kept to judge a series from the result. */
json_t *record_to_json(const struct record *record);

/*
 * The reverse, for JSON from anywhere: a wrong type, name or length is refused. Unknown keys are
 * passed over, and so is `message`, which follows from `hex`.
 */
bool record_from_json(const json_t *json, struct record *record, struct error *error);

json_t *incident_to_json(const struct incident *incident);

/* {NAME: {"x_unit", "y_unit", "x_start", "x_step", "y": [...], "marks": [{"label", "x", "y"}]}} */
json_t *traces_to_json(const struct traces *traces);

/* [{"key", "unit", "description", "decimals", "limit": {"min", "max"}, "source"}] */
json_t *quantities_to_json(const struct quantity_info *table, int count);
