/* The band's latest spectrum, and the channels to mark on it. */
#include "rxd/api/routes.h"
#include "rxd/api/state.h"
#include "rxd/judge/channel.h"
#include "rxd/record/json_put.h"
#include "web/reply.h"

static json_t *spectrum_json(const struct receiver_status *receiver)
{
    const struct pipeline_status *pipeline = &receiver->pipeline;
    json_t *levels = json_array();
    for (int i = 0; i < PIPELINE_SPECTRUM_BINS; i++)
        put_element(&levels, number_or_null(pipeline->spectrum_dbfs[i], 1));

    json_t *json = json_object();
    put_number(&json, "elapsed_s", pipeline->elapsed_s, 3);
    put_number(&json, "center_hz", receiver->stream.center_hz, 1);
    put_number(&json, "low_offset_hz", pipeline->band_low_hz, 1);
    put_number(&json, "high_offset_hz", pipeline->band_high_hz, 1);
    put_json(&json, "levels_dbfs", levels);
    return json;
}

static json_t *channels_json(void)
{
    json_t *channels = json_array();
    double hz = 0;
    struct error beyond_the_last;
    for (char name[] = "A"; channel_parse(name, &hz, &beyond_the_last); name[0]++)
        put_element(&channels, json_pack("{s:s, s:f, s:b}", "name", name, "frequency_hz", hz,
                                         "opened", channel_nearest(hz) == hz));
    return channels;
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
