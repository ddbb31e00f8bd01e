/* Works out where a cart's sensor is, and which way it faces, from its receiver's antenna. */
#pragma once

#include "core/model/sample.h"

typedef struct {
    double ahead, left; /* m from the middle of the sensor to the antenna */
    double turn_deg;    /* clockwise, from straight ahead to where two antennas point */
} TlCartMount;

typedef struct TlCartLocator TlCartLocator;

TlCartLocator *tl_cart_locator_new(TlCartMount mount);
void tl_cart_locator_free(TlCartLocator *locator);

/*
 * `sample` comes with the antenna's place, and with the receiver's heading and speed or NaN. It
 * leaves with the sensor's. With no heading from the receiver, the cart is taken to go forwards and
 * to follow its antenna. Until it has moved far enough for that, the heading is NaN, and so is the
 * place unless the antenna is over the sensor.
 */
void tl_cart_locator_place(TlCartLocator *locator, TlSample *sample);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlCartLocator, tl_cart_locator_free)
