/* Who sends what, and when, in each scene of the loopback source. */
#include "rxd/source/loopback_scene.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/encode.h"
#include "decoder/schedule.h"
#include "dsp/modulate/gen1.h"
#include "dsp/phasor.h"

#define DEMO_HISTORY_S     1200.0
#define SELF_TEST_PERIOD_S 600.0
#define WANDER_PERIOD_S    14400.0 /* a drift that turns round stays in its channel for ever */

struct role {
    const char *protocol;
    struct field_setting identity;
    const char *position; /* or NULL */
    bool self_test;
    double frequency_hz;
    double first_burst_s; /* far enough apart that no two bursts ever meet */
    double edge_us;
    double slope_per_min; /* at its steepest, as a fraction of the carrier */
};

static const struct role ROLES[] = {
    {.protocol = "standard_location_test",
     .identity = {"data", "F9C063"},
     .position = "43.5605,1.4808",
     .frequency_hz = 406.031e6,
     .first_burst_s = 0.3,
     .edge_us = 150.0},
    {.protocol = "national_location_test",
     .identity = {"serial", "4062"},
     .position = "50.7667,-1.3000",
     .frequency_hz = 406.076e6,
     .first_burst_s = 20.0,
     .edge_us = 320.0,
     .slope_per_min = 4e-9},
    {.protocol = "test_user",
     .identity = {"data", "5E1F7E57"},
     .self_test = true,
     .frequency_hz = 406.040e6,
     .first_burst_s = 535.0,
     .edge_us = 150.0},
};

enum {
    ROLE_COUNT = sizeof ROLES / sizeof *ROLES,
};

struct player {
    const struct role *role;
    struct gen1_emission burst;
    long number; /* of the burst that is on the air or comes next */
    double time_s;
};

struct scene {
    double center_hz;
    double history_s;
    int player_count;
    struct player players[ROLE_COUNT];
};

static bool cast(struct player *player, const struct role *role, const struct stream *stream,
                 struct error *error)
{
    const struct field_setting settings[] = {
        {"country", "201"}, role->identity, {"position", role->position}};
    struct message_request request = {
        .protocol = role->protocol,
        .settings = settings,
        .setting_count = role->position ? 3 : 2,
        .self_test = role->self_test,
    };
    struct message message;
    struct refusal refusal;
    if (!message_encode(&request, &message, &refusal))
        return fail(error, "%s", refusal.text);

    struct gen1_shape shape = GEN1_NOMINAL_SHAPE;
    shape.rise_time_us = shape.fall_time_us = role->edge_us;
    *player = (struct player){.role = role, .number = 1, .time_s = role->first_burst_s};
    gen1_emission_init(&player->burst, &shape, message.bits, message.bit_count);
    if (fabs(role->frequency_hz - stream->center_hz) + player->burst.emission.half_width_hz >
        stream->rate_hz / 2.0)
        return fail(error,
                    "the loopback source sends at %.3f MHz, which is out of view; leave out "
                    "--center and --rate",
                    role->frequency_hz / 1e6);
    return true;
}

struct scene *scene_create(const char *name, const struct stream *stream, struct error *error)
{
    bool demo = strcmp(name, "demo") == 0;
    if (!demo && name[0] != '\0') {
        fail(error, "there is no source loopback:%s; give loopback or loopback:demo", name);
        return NULL;
    }
    struct scene *scene = malloc(sizeof *scene);
    if (!scene) {
        fail(error, "out of memory");
        return NULL;
    }
    scene->center_hz = stream->center_hz;
    scene->history_s = demo ? DEMO_HISTORY_S : 0.0;
    scene->player_count = demo ? ROLE_COUNT : 1;
    for (int i = 0; i < scene->player_count; i++) {
        if (!cast(&scene->players[i], &ROLES[i], stream, error)) {
            free(scene);
            return NULL;
        }
    }
    return scene;
}

void scene_destroy(struct scene *scene)
{
    free(scene);
}

double scene_history_s(const struct scene *scene)
{
    return scene->history_s;
}

static struct placement place(const struct player *player, double center_hz)
{
    const struct role *role = player->role;
    double steepest_hz_per_s = role->slope_per_min * role->frequency_hz / 60.0;
    double turn_rad_per_s = TWO_PI / WANDER_PERIOD_S;
    double angle_rad = turn_rad_per_s * player->time_s;
    return (struct placement){
        .time_s = player->time_s,
        .offset_hz =
            role->frequency_hz - center_hz + steepest_hz_per_s / turn_rad_per_s * sin(angle_rad),
        .drift_hz_per_s = steepest_hz_per_s * cos(angle_rad),
        .power_dbfs = SCENE_POWER_DBFS,
    };
}

void scene_paint(struct scene *scene, const struct canvas *canvas)
{
    for (int i = 0; i < scene->player_count; i++) {
        struct player *player = &scene->players[i];
        struct placement placement = place(player, scene->center_hz);
        emission_add(&player->burst.emission, &placement, canvas);
        if (player->time_s + player->burst.emission.end_s >= canvas_end_s(canvas))
            continue;
        player->number++;
        player->time_s += player->role->self_test
                              ? SELF_TEST_PERIOD_S
                              : schedule_interval_s(SCHEDULE_ORDINARY, player->number, (unsigned)i);
    }
}
