#include "core/motion/gains.h"

#include <math.h>

/* For each metre driven: the poles that the field trial's gains gave its rig, of this length. */
#define FREQUENCY 0.674
#define DAMPING 0.707
#define REAL_POLE 2.63
#define TRIAL_LENGTH 3.06

/* A shorter rig may be steered more sharply, up to what the drive's lag allows. */
#define MOST_SHARPENING 3.0
#define MOST_FREQUENCY 1.5 /* 1/s */
#define MOST_REAL_POLE 2.6

TlGains tl_gains_place(const TlRig *rig, double speed, TlPoles poles)
{
    double squared = poles.frequency * poles.frequency;
    double drag = 2 * poles.damping * poles.frequency;

    if (rig->tongue == 0)
        return (TlGains){squared / speed, 0, drag + squared * rig->hitch_offset / speed};

    /* s³ + (a + k3 − b·k2)·s² + (a·k2 + a·k3 − b·V·k1)·s + a·V·k1, matched term by term. */
    double a = speed / rig->tongue, b = rig->hitch_offset / rig->tongue;
    double offset = squared * poles.real / (a * speed);
    double sum = (squared + drag * poles.real + b * speed * offset) / a;
    double trailer = (sum - (drag + poles.real - a)) / (1 + b);
    return (TlGains){offset, trailer, sum - trailer};
}

TlGains tl_gains_for(const TlRig *rig, double speed)
{
    double length = rig->tongue + rig->hitch_offset;
    double sharpening =
        CLAMP(TRIAL_LENGTH / fmax(length + rig->hitch_offset, 1), 1, MOST_SHARPENING);
    TlPoles poles = {fmin(FREQUENCY * sharpening * speed, MOST_FREQUENCY), DAMPING,
                     fmin(REAL_POLE * speed, MOST_REAL_POLE)};

    /* A short trailer falls into line faster than that by itself, and is left to. */
    if (rig->tongue > 0)
        poles.real = fmax(poles.real, speed / rig->tongue);
    return tl_gains_place(rig, speed, poles);
}

double tl_gains_bias_offset(TlGains gains, const TlRig *rig, TlAntenna antenna, double bias)
{
    if (rig->tongue == 0)
        return 0;
    if (antenna == TL_ANTENNA_TRAILER)
        return -bias * gains.robot / gains.offset;
    return bias * (gains.trailer - gains.offset * rig->tongue) / gains.offset;
}

double tl_gains_heading_noise(TlGains gains, const TlRig *rig, TlAntenna antenna)
{
    double lever = antenna == TL_ANTENNA_ROBOT ? rig->hitch_offset + rig->tongue : 0;

    return gains.offset * lever - gains.trailer - gains.robot;
}
