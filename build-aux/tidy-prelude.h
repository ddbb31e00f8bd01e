/*
 * Read by clang-tidy before each file. It visits every function of every header, and GLib defines
 * five for each of some 700 types. This leaves out the three for lists and queues of a type, so
 * g_autolist() and its kin get one cleanup for all types. The compiler sees the real ones.
 */
#pragma GCC system_header

#define GLIB_COMPILATION
#include <glib/gmacros.h>
#undef GLIB_COMPILATION

#ifdef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
    typedef Type *Type##_autoptr;                                                                  \
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS                                                               \
    static G_GNUC_UNUSED inline void glib_autoptr_clear_##Type(Type *pointer)                      \
    {                                                                                              \
        if (pointer)                                                                               \
            (cleanup)((Parent *)pointer);                                                          \
    }                                                                                              \
    static G_GNUC_UNUSED inline void glib_autoptr_cleanup_##Type(Type **pointer)                   \
    {                                                                                              \
        glib_autoptr_clear_##Type(*pointer);                                                       \
    }                                                                                              \
    G_GNUC_END_IGNORE_DEPRECATIONS

void tl_tidy_free_container(void *container);

#undef g_autolist
#undef g_autoslist
#undef g_autoqueue
#define g_autolist(Type) __attribute__((cleanup(tl_tidy_free_container))) GList *
#define g_autoslist(Type) __attribute__((cleanup(tl_tidy_free_container))) GSList *
#define g_autoqueue(Type) __attribute__((cleanup(tl_tidy_free_container))) GQueue *
#endif
