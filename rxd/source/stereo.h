/* Tells I/Q from an FM receiver's sound in a file of two channels whose name says neither. */
#pragma once

#include "rxd/recording/input.h"
#include "rxd/recording/layout.h"

/*
 * Whether the first two channels carry one signal between them: the same in both, in antiphase,
 * or with one silent. It looks ahead, and leaves the input where it was.
 */
bool stereo_is_one_sound(struct input *input, const struct layout *layout);
