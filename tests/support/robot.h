/* A real towline-robot on loopback, and stations to talk to it. */
#pragma once

#include "core/link/native/native-link.h"
#include "tests/support/files.h"

#define TEST_MISSION "11111111-2222-4333-8444-555555555555"
#define TEST_STATION "aaaaaaaa-2222-4333-8444-555555555555"

/* Runs the main loop until it holds. */
#define test_await(condition)                                                                      \
    for (gint64 deadline = g_get_monotonic_time() + 60 * G_TIME_SPAN_SECOND; !(condition);         \
         test_idle(0.005))                                                                         \
        if (g_get_monotonic_time() > deadline)                                                     \
    g_error("%s: never came true: %s", G_STRLOC, #condition)

void test_idle(double seconds);

/* Unix seconds. */
double test_now(void);

/* Starts a program that ends when this one does. `arguments` ends with NULL. */
GSubprocess *test_spawn(const char *const *arguments);
void test_signal(GSubprocess *process, int signal);

/* SIGKILL; it has ended when this returns. Drops the reference. */
void test_kill(GSubprocess *process);

/* As a disk would be: no file of the process can grow. */
void test_fill_disk(GSubprocess *process, gboolean is_full);

typedef struct {
    GSubprocess *process;
    guint16 port;
} TestRobot;

/* `arguments` start with the program, and end with NULL. */
void test_robot_launch(TestRobot *robot, const char *const *arguments);

/* With test_path("log"), and on the same port as before if it had one. The flags may be NULL. */
void test_robot_start(TestRobot *robot, const char *flag, const char *another);

/* Asserts that it ends well. */
void test_robot_end(TestRobot *robot);

/* Of a line east from the origin, with an obstacle beside it. `bulk` adds that many corners. */
GBytes *test_route(double length, guint bulk);

typedef struct {
    TlLink *link;
    TlRuns *library;
    const TlLinkView *view;
    const TlStatus *status;
    char *refusal; /* the latest, or NULL */
    char run[TL_UUID_SIZE];
} TestStation;

/* Does not wait. `code` may be NULL. */
TestStation *test_station_new(const char *library, const char *id, guint16 port, const char *code);
void test_station_free(TestStation *station);

/* Each waits until the robot has done it. */
void test_station_upload(TestStation *station, GBytes *route);
void test_station_start(TestStation *station, double length, gboolean carry_on);
void test_station_resume(TestStation *station);

/* Ends the run, and asserts that the library then has what the robot's log has, and once only. */
void test_station_assert_whole(TestStation *station, const char *run);

/* The time of the first such event in the library, or NaN. */
double test_event_time(TlRuns *library, const char *run, TlEventKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestStation, test_station_free)
