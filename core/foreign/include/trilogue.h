/* How C code reaches the terms of the Prolog that called it. Each dialect's header is built on this one.
 *
 * A term is held through a reference, which is a positive number and lasts until the C function returns to Prolog.
 * A function that returns int gives 0 if it cannot do its job. This table only ever grows, at its end. */

#ifndef TRILOGUE_H
#define TRILOGUE_H

#include <stddef.h>
#include <stdint.h>

enum { TRILOGUE_VARIABLE = 1, TRILOGUE_INTEGER, TRILOGUE_ATOM, TRILOGUE_FLOAT, TRILOGUE_COMPOUND };

struct trilogue_functions {
    int (*new_reference)(void);
    int (*assign)(int target, int source);
    int (*kind)(int term);
    uintptr_t (*atom_of)(const char *name);
    const char *(*name_of)(uintptr_t atom);
    int (*put_variable)(int target);
    int (*put_float)(int target, double value);
    /* Integers are in two's complement, the low byte first. */
    int (*put_integer)(int target, const void *bytes, size_t size);
    /* With no arguments given, they are new variables. */
    int (*put_compound)(int target, uintptr_t name, int arity, const int *arguments);
    int (*put_codes)(int target, int tail, const char *text, size_t size);
    int (*read)(int target, const char *text, const int *values);
    int (*get_float)(int term, double *value);
    /* Gives the size that the integer needs, and fills the bytes if there are enough. A float is truncated. */
    size_t (*get_integer)(int term, void *bytes, size_t size);
    int (*get_functor)(int term, uintptr_t *name, int *arity);
    int (*get_argument)(int position, int term, int target);
    const char *(*get_codes)(int term);
    int (*unify)(int left, int right);
    int (*compare)(int left, int right);
    /* Runs a goal once: 1 if it succeeds, 0 if it fails, and -1 if it throws. */
    int (*solve)(int goal);
    int (*take_exception)(int target);
    /* These two take effect when the C function returns. */
    void (*raise)(int ball);
    void (*fail)(void);
    /* Gives a positive number for the query, or 0. */
    int (*open_query)(int goal);
    /* These two end the queries that were opened later, and give 1, 0 or -1 as solve does. */
    int (*next_solution)(int query);
    int (*end_query)(int query, int keeps_bindings);
};

#ifdef __cplusplus
extern "C" {
#endif
/* Prolog sets this when it loads the code. */
__attribute__((weak, visibility("default"))) const struct trilogue_functions *trilogue = 0;
#ifdef __cplusplus
}
#endif

#endif
