/* Plotted against each other, I and Q fill a disc, while one sound in two channels draws a line. */
#include "rxd/source/stereo.h"

#include <math.h>

/* The most power across the line, as a part of the power along it: -17 dB. */
#define MAX_THICKNESS 0.02

enum {
    MAX_LOOKS = 32, /* of INPUT_CAPACITY each */
};

struct moments {
    double count;
    double left, right;
    double left_left, right_right, left_right;
};

static void add_frames(struct moments *sum, const struct layout *layout, const uint8_t *bytes,
                       size_t size)
{
    size_t frame_size = layout->numbers_per_frame * encoding_size(layout->encoding);
    for (size_t at = 0; at + frame_size <= size; at += frame_size) {
        float pair[2];
        encoding_decode(layout->encoding, bytes + at, 2, pair);
        double left = pair[0];
        double right = pair[1];
        if (!isfinite(left + right))
            continue;
        sum->count++;
        sum->left += left;
        sum->right += right;
        sum->left_left += left * left;
        sum->right_right += right * right;
        sum->left_right += left * right;
    }
}

static struct moments measure(struct input *input, const struct layout *layout)
{
    size_t frame_size = layout->numbers_per_frame * encoding_size(layout->encoding);
    size_t look = INPUT_CAPACITY - INPUT_CAPACITY % frame_size;
    uint64_t start = input->position;
    struct moments sum = {0};
    for (int i = 0; i < MAX_LOOKS; i++) {
        /* A length that is too small only shortens the look. */
        uint64_t left = layout->data_bytes - (input->position - start);
        size_t size = left < look ? (size_t)left : look;
        bool whole = input_peek(input, size);
        add_frames(&sum, layout, input->bytes, whole ? size : input->available);
        if (!whole || size < look || input->size == LENGTH_UNKNOWN || !input_skip(input, size))
            break;
    }
    (void)input_seek(input, start);
    return sum;
}

bool stereo_is_one_sound(struct input *input, const struct layout *layout)
{
    struct moments sum = measure(input, layout);
    double left = sum.left_left - sum.left * sum.left / sum.count;
    double right = sum.right_right - sum.right * sum.right / sum.count;
    double shared = sum.left_right - sum.left * sum.right / sum.count;
    /* The eigenvalues of the covariance. */
    double spread = hypot((left - right) / 2, shared);
    double along = (left + right) / 2 + spread;
    double across = (left + right) / 2 - spread;
    return along > 0 && across < MAX_THICKNESS * along;
}
