/* A station and a test rover with a radio between them, in simulated time. */
#pragma once

#include "core/link/mavlink/supervisor.h"
#include "core/review/trail.h"
#include "tests/support/rover/radio.h"
#include "tests/support/rover/rover.h"

typedef struct {
    TestRover *rover;
    TestRadio up, down;
    TlLink *link;
    const TlLinkView *view;
    const TlStatus *status;
    TlSupervisor *supervisor;
    TlRuns *library;
    TlPlan *plan;
    double now;
    char *refusal; /* the latest */
    char run[TL_UUID_SIZE];

    /* Called after each step, where set. */
    void (*watch)(const TestRover *rover, gpointer data);
    gpointer data;
} TestRange;

/* Set up as the manual advises, and armed, with its trailer at `trailer` in the plan's frame. */
TestRover *test_rover_new_for(const TlPlan *plan, TlPose trailer);

/* Takes `plan`. Nothing has been heard yet. */
TestRange *test_range_new(TlPlan *plan, TlPose trailer, guint32 seed);
void test_range_free(TestRange *range);

void test_range_wait(TestRange *range, double seconds);

#define test_range_until(range, condition, seconds)                                                \
    for (double until = (range)->now + (seconds); !(condition); test_range_wait(range, 0))         \
    g_assert_cmpfloat((range)->now, <, until)

/* Waits for the link, and begins to send the plan. */
void test_range_send_plan(TestRange *range);

/* The same, and waits until it is on board. */
void test_range_load(TestRange *range);

/* With the range's run and plan. */
void test_range_do(TestRange *range, TlCommandKind kind);

/* Loads, starts, and waits until it has come `progress` metres along the plan. */
void test_range_drive_to(TestRange *range, double progress);

/* "" for none. */
const char *test_link_notice(TlLink *link, const char *key);

/* Waits until the run has ended in the library. */
TlTrail *test_trail_load(TlRuns *library, const char *run, TlPlan *plan);

/* Metres of the plan that count as driven. */
double test_trail_length(const TlTrail *trail);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRange, test_range_free)
