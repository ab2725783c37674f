/* The beacons that the loopback source plays. All are coded with test protocols. */
#pragma once

#include "dsp/modulate/emission.h"
#include "rxd/base/error.h"
#include "rxd/pipeline/reference.h"
#include "rxd/pipeline/stream.h"

#define SCENE_POWER_DBFS (37.0 - SIMULATED_POWER_OFFSET_DB) /* 37 dBm, amid its limits */

struct scene;

/* `name` is "" for one good beacon, or "demo". Returns NULL if a beacon would be out of view. */
struct scene *scene_create(const char *name, const struct stream *stream, struct error *error);
void scene_destroy(struct scene *scene);

/* How much of the scene has already happened when it opens. */
double scene_history_s(const struct scene *scene);

/* Adds the bursts that fall on the canvas, which must follow the one before. */
void scene_paint(struct scene *scene, const struct canvas *canvas);
