/* The spreading sequences and the chip's pulse. */
#include "dsp/gen2/signal.h"

#include <math.h>

/* G(x) = x^23 + x^18 + 1 */
enum {
    REGISTER_CELLS = 23,
    FEEDBACK_CELL = 18,
};

/* For a normal burst, then for a self-test. */
static const uint32_t first_states[2][GEN2_ARMS] = {{0x000001, 0x1AC1FC}, {0x52C9F0, 0x3CE928}};

void gen2_spread(struct gen2_chips *chips, bool self_test, const uint8_t *bits)
{
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        uint32_t state = first_states[self_test][arm];
        for (int k = 0; k < GEN2_CHIPS; k++) {
            int pair = k / GEN2_SYMBOL_CHIPS - GEN2_PREAMBLE_SYMBOLS;
            unsigned bit = bits && pair >= 0 ? bits[2 * pair + arm] : 0;
            chips->levels[arm][k] = (state ^ bit) & 1 ? -1 : 1;
            state = state >> 1 | ((state ^ state >> FEEDBACK_CELL) & 1) << (REGISTER_CELLS - 1);
        }
    }
}

double gen2_rrc(double chips)
{
    /* The formula is 0 / 0 at three points, and smooth through them. */
    const double nudge = 1e-6;
    double t = fmax(fabs(chips), nudge);
    if (fabs(4 * GEN2_ROLL_OFF * t - 1) < nudge)
        t += nudge;
    double u = 4 * GEN2_ROLL_OFF * t;
    return (sin(M_PI * t * (1 - GEN2_ROLL_OFF)) + u * cos(M_PI * t * (1 + GEN2_ROLL_OFF))) /
           (M_PI * t * (1 - u * u));
}
