/* A rig that exists only in numbers, behind the same interfaces as a real one. */
#pragma once

#include "core/robot/hardware.h"

typedef struct {
    gboolean noisy; /* 2 cm and 0.2° from the receiver, a 0.05° encoder, and a noisy sensor */
    guint32 seed;
    TlAntenna antenna;
    double hitch_bias_deg;
    double outage_start, outage_length; /* s with no fix */
    double battery;                     /* percent at the start */
    double endurance;                   /* s of driving on a full battery; may be infinite */
    double sensor_lag;                  /* s */
    double sensor_drift;                /* mV an hour */
} TlSimOptions;

/* hitch-bias, battery, sensor-lag and sensor-drift. */
extern const TlParameter tl_sim_parameters[];

/* Of its sensor, ending with NULL. */
extern const char *const tl_sim_channels[];

TlSimOptions tl_sim_options_default(void);

typedef struct TlSimulator TlSimulator;

/* With the default rig, in line, its trailer at `pose`. Threads may share it. */
TlSimulator *tl_simulator_new(const TlSimOptions *options, TlGeoPose pose);
void tl_simulator_free(TlSimulator *simulator);

/* Valid while the simulator is. */
TlHardware tl_simulator_hardware(TlSimulator *simulator);

/* Gives it the plan's rig, and the plan's obstacles for its camera to see. */
void tl_simulator_adopt(TlSimulator *simulator, TlPlan *plan);

/* Carries the rig there, with the robot turned by `angle`. */
void tl_simulator_place(TlSimulator *simulator, TlGeoPose trailer, double angle);

/* The same to the start of a plan, standing as its first bend needs. */
void tl_simulator_place_at_start(TlSimulator *simulator, const TlPlan *plan);

void tl_simulator_advance(TlSimulator *simulator, double seconds);

/* Faults to practise with. */
void tl_simulator_lose_fix(TlSimulator *simulator, double seconds);
void tl_simulator_set_battery(TlSimulator *simulator, double percent);

/* Where the rig really is. */
typedef struct {
    TlGeoPose trailer, robot;
    double angle;
    TlMotion motion;
} TlTruth;

TlTruth tl_simulator_truth(TlSimulator *simulator);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSimulator, tl_simulator_free)
