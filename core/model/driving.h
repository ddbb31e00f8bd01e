/* How the operator wants a plan driven. */
#pragma once

#include "core/model/parameter.h"

typedef enum {
    TL_CONTROLLER_PREVIEW,  /* steers for the bend ahead */
    TL_CONTROLLER_FEEDBACK, /* steers for the bend that the trailer is in */
} TlController;

/* What the receiver's place and heading are of. */
typedef enum {
    TL_ANTENNA_ROBOT,
    TL_ANTENNA_TRAILER,
} TlAntenna;

typedef struct {
    TlController controller;
    gboolean carry_on;  /* when the link is lost */
    double max_error;   /* m from the path */
    double min_battery; /* percent */
} TlDriving;

/* max_error and min_battery. */
extern const TlParameter tl_driving_parameters[];

TlDriving tl_driving_default(void);

/* As flags, files and the link spell them. Those that read take NULL, which is no name. */
const char *tl_controller_name(TlController controller);
gboolean tl_controller_from_name(const char *name, TlController *controller);
const char *tl_antenna_name(TlAntenna antenna);
gboolean tl_antenna_from_name(const char *name, TlAntenna *antenna);
