/* The band's latest spectrum, and the channels to mark on it. */
#include <math.h>

#include "rxd/api/routes.h"
#include "rxd/api/state.h"
#include "web/reply.h"

static json_t *levels_json(const float levels_dbfs[PIPELINE_SPECTRUM_BINS])
{
    json_t *levels = json_array();
    for (int i = 0; i < PIPELINE_SPECTRUM_BINS; i++) {
        double level = round((double)levels_dbfs[i] * 10) / 10;
        if (json_array_append_new(levels, isfinite(level) ? json_real(level) : json_null()) != 0) {
            json_decref(levels);
            return NULL;
        }
    }
    return levels;
}

static json_t *spectrum_json(const struct receiver_status *receiver)
{
    const struct pipeline_status *pipeline = &receiver->pipeline;
    return json_pack("{s:f, s:o*, s:f, s:f, s:o}", "elapsed_s", pipeline->elapsed_s, "center_hz",
                     json_real(receiver->stream.center_hz), "low_offset_hz", pipeline->band_low_hz,
                     "high_offset_hz", pipeline->band_high_hz, "levels_dbfs",
                     levels_json(pipeline->spectrum_dbfs));
}

static json_t *channels_json(void)
{
    return json_array();
}

void api_get_spectrum(struct web_request *request, void *context)
{
    struct state state;
    state_take(context, &state);
    /* What a lost radio heard last would pass for what is there now. */
    bool current = state.receiver.pipeline.samples > 0 && state.receiver.state != SOURCE_STATE_AWAY;
    web_reply_json(request, MHD_HTTP_OK,
                   json_pack("{s:o*, s:o}", "spectrum",
                             current ? spectrum_json(&state.receiver) : NULL, "channels",
                             channels_json()));
}
