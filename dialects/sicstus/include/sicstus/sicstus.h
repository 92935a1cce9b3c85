/* What C functions need to be called from SICStus programs: terms, atoms, exceptions and queries.
 *
 * Not here: SP_define_c_predicate, streams, events, and embedding Prolog in a C program. */

#ifndef TRILOGUE_SICSTUS_H
#define TRILOGUE_SICSTUS_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <trilogue.h>

/* splfr and spld define this for the dialect sicstus3. Text was not const in that release. */
#ifdef TRILOGUE_SICSTUS_3
#define SICSTUS_MAJOR_VERSION 3
#define SICSTUS_MINOR_VERSION 12
#define SICSTUS_REVISION_VERSION 11
#define SICSTUS_VERSION 31211
#else
#define SICSTUS_MAJOR_VERSION 4
#define SICSTUS_MINOR_VERSION 8
#define SICSTUS_REVISION_VERSION 0
#define SICSTUS_VERSION 40800
#endif
#define SPCDECL

/* A process has one Prolog, so a resource that is ready for several is passed nothing more. */
#define SPAPI_ARG0
#define SPAPI_ARG
#define SPAPI_ARG_PROTO_DECL0 void
#define SPAPI_ARG_PROTO_DECL

typedef long SP_integer;
typedef unsigned long SP_uinteger;
typedef uintptr_t SP_atom;
typedef int SP_term_ref;
typedef struct SP_pred_name { SP_atom module, name; int arity; } *SP_pred_ref;

enum { SP_ERROR = -1, SP_FAILURE, SP_SUCCESS };
enum { SP_WHEN_EXPLICIT = 1, SP_WHEN_RESTORE, SP_WHEN_SAVE, SP_WHEN_EXIT };
enum { SP_TYPE_ERROR, SP_TYPE_VARIABLE, SP_TYPE_INTEGER, SP_TYPE_ATOM, SP_TYPE_FLOAT, SP_TYPE_COMPOUND };

#define SP_malloc malloc
#define SP_calloc calloc
#define SP_realloc realloc
#define SP_free free

static inline char *SP_strdup(const char *text) {
    char *copy = (char *)malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : copy;
}

static inline char *SP_getenv(const char *name) {
    const char *value = getenv(name);
    return value ? SP_strdup(value) : 0;
}

/* Atoms. One that C has seen is never reclaimed, so none needs registering. */

static inline SP_atom SP_atom_from_string(const char *name) { return trilogue->atom_of(name); }
static inline const char *SP_string_from_atom(SP_atom atom) { return trilogue->name_of(atom); }
static inline int SP_register_atom(SP_atom atom) { return SP_string_from_atom(atom) != 0; }
static inline int SP_unregister_atom(SP_atom atom) { return SP_register_atom(atom); }
static inline size_t SP_atom_length(SP_atom atom) { return SP_register_atom(atom) ? strlen(SP_string_from_atom(atom)) : 0; }

/* Testing and comparing terms */

static inline int SP_term_type(SP_term_ref term) { return trilogue->kind(term); }
static inline int SP_is_variable(SP_term_ref term) { return SP_term_type(term) == SP_TYPE_VARIABLE; }
static inline int SP_is_integer(SP_term_ref term) { return SP_term_type(term) == SP_TYPE_INTEGER; }
static inline int SP_is_float(SP_term_ref term) { return SP_term_type(term) == SP_TYPE_FLOAT; }
static inline int SP_is_atom(SP_term_ref term) { return SP_term_type(term) == SP_TYPE_ATOM; }
static inline int SP_is_compound(SP_term_ref term) { return SP_term_type(term) == SP_TYPE_COMPOUND; }
static inline int SP_is_number(SP_term_ref term) { return SP_is_integer(term) || SP_is_float(term); }
static inline int SP_is_atomic(SP_term_ref term) { return SP_is_number(term) || SP_is_atom(term); }
static inline int SP_unify(SP_term_ref left, SP_term_ref right) { return trilogue->unify(left, right); }
static inline int SP_compare(SP_term_ref left, SP_term_ref right) { return trilogue->compare(left, right); }

static inline int SP_is_list(SP_term_ref term) {
    SP_atom name;
    int arity;
    return trilogue->get_functor(term, &name, &arity) && arity == 2 && name == SP_atom_from_string(".");
}

/* Making terms */

static inline SP_term_ref SP_new_term_ref(void) { return trilogue->new_reference(); }
static inline int SP_put_term(SP_term_ref to, SP_term_ref from) { return trilogue->assign(to, from); }
static inline int SP_put_variable(SP_term_ref term) { return trilogue->put_variable(term); }
static inline int SP_put_float(SP_term_ref term, double value) { return trilogue->put_float(term, value); }
static inline int SP_put_integer(SP_term_ref term, SP_integer value) { return trilogue->put_integer(term, &value, sizeof value); }
static inline int SP_put_address(SP_term_ref term, void *pointer) { return SP_put_integer(term, (SP_integer)pointer); }
static inline int SP_put_functor(SP_term_ref term, SP_atom name, int arity) { return trilogue->put_compound(term, name, arity, 0); }
static inline int SP_put_atom(SP_term_ref term, SP_atom atom) { return SP_put_functor(term, atom, 0); }
static inline int SP_put_string(SP_term_ref term, const char *name) { return SP_put_atom(term, SP_atom_from_string(name)); }
static inline int SP_put_list(SP_term_ref term) { return SP_put_functor(term, SP_atom_from_string("."), 2); }

/* Native integers have their low byte first too. */
static inline int SP_put_integer_bytes(SP_term_ref term, void *bytes, size_t size, int native) {
    return (!native || size == 2 || size == 4 || size == 8) && trilogue->put_integer(term, bytes, size);
}

static inline int SP_cons_functor_array(SP_term_ref term, SP_atom name, int arity, SP_term_ref *arguments) {
    return trilogue->put_compound(term, name, arity, arguments);
}

static inline int SP_cons_functor_from(SP_term_ref term, SP_atom name, int arity, va_list given) {
    SP_term_ref arguments[255];
    int index;
    for (index = 0; index < arity && index < 255; index++) arguments[index] = va_arg(given, SP_term_ref);
    return arity <= 255 && SP_cons_functor_array(term, name, arity, arguments);
}

static inline int SP_cons_functor(SP_term_ref term, SP_atom name, int arity, ...) {
    va_list given;
    int made;
    va_start(given, arity);
    made = SP_cons_functor_from(term, name, arity, given);
    va_end(given);
    return made;
}

static inline int SP_cons_list(SP_term_ref term, SP_term_ref head, SP_term_ref tail) {
    return SP_cons_functor(term, SP_atom_from_string("."), 2, head, tail);
}

static inline int SP_put_list_n_codes(SP_term_ref term, SP_term_ref tail, size_t size, const char *text) {
    return trilogue->put_codes(term, tail, text, size);
}

static inline int SP_put_list_codes(SP_term_ref term, SP_term_ref tail, const char *text) {
    return SP_put_list_n_codes(term, tail, strlen(text), text);
}

static inline int SP_put_list_n_bytes(SP_term_ref term, SP_term_ref tail, size_t size, const unsigned char *bytes) {
    SP_term_ref byte = SP_new_term_ref();
    int made = SP_put_term(term, tail);
    while (made && size > 0) made = SP_put_integer(byte, bytes[--size]) && SP_cons_list(term, byte, term);
    return made;
}

static inline int SP_read_from_string(SP_term_ref term, const char *text, SP_term_ref values[]) {
    return trilogue->read(term, text, values);
}

static inline int SP_put_number_codes(SP_term_ref term, const char *text) {
    SP_term_ref goal = SP_new_term_ref(), values[3] = {0, 0, 0};
    values[0] = SP_new_term_ref();
    values[1] = SP_new_term_ref();
    return SP_put_variable(values[0]) && SP_put_list_codes(values[1], values[1], text)
        && SP_read_from_string(goal, "catch(number_codes(_, _), _, fail)", values)
        && trilogue->solve(goal) == SP_SUCCESS && SP_put_term(term, values[0]);
}

/* Taking terms apart */

static inline int SP_get_float(SP_term_ref term, double *value) { return trilogue->get_float(term, value); }
static inline int SP_get_functor(SP_term_ref term, SP_atom *name, int *arity) { return trilogue->get_functor(term, name, arity); }
static inline int SP_get_arg(int position, SP_term_ref term, SP_term_ref argument) { return trilogue->get_argument(position, term, argument); }
static inline int SP_get_atom(SP_term_ref term, SP_atom *atom) { int arity; return SP_is_atom(term) && SP_get_functor(term, atom, &arity); }
static inline int SP_get_list_codes(SP_term_ref term, const char **text) { return (*text = trilogue->get_codes(term)) != 0; }

static inline int SP_get_integer(SP_term_ref term, SP_integer *value) {
    size_t needed = trilogue->get_integer(term, value, sizeof *value);
    return needed > 0 && needed <= sizeof *value;
}

static inline int SP_get_address(SP_term_ref term, void **pointer) {
    SP_integer address;
    return SP_is_integer(term) && SP_get_integer(term, &address) && (*pointer = (void *)address, 1);
}

static inline int SP_get_integer_bytes(SP_term_ref term, void *bytes, size_t *size, int native) {
    size_t room = *size;
    if (!SP_is_integer(term)) return 0;
    *size = trilogue->get_integer(term, 0, 0);
    if (*size > room || (native && room != 2 && room != 4 && room != 8)) return 0;
    return trilogue->get_integer(term, bytes, room) > 0;
}

static inline int SP_get_string(SP_term_ref term, const char **name) {
    SP_atom atom;
    return SP_get_atom(term, &atom) && (*name = SP_string_from_atom(atom)) != 0;
}

/* Either result may take the place of the list. */
static inline int SP_get_list(SP_term_ref list, SP_term_ref head, SP_term_ref tail) {
    if (!SP_is_list(list)) return 0;
    return head == list ? SP_get_arg(2, list, tail) && SP_get_arg(1, list, head) : SP_get_arg(1, list, head) && SP_get_arg(2, list, tail);
}

static inline int SP_get_list_n_bytes(SP_term_ref list, SP_term_ref tail, size_t room, size_t *written, unsigned char *bytes) {
    SP_term_ref head = SP_new_term_ref();
    SP_integer byte;
    SP_put_term(tail, list);
    for (*written = 0; *written < room && SP_get_list(tail, head, tail); bytes[(*written)++] = (unsigned char)byte)
        if (!SP_is_integer(head) || !SP_get_integer(head, &byte) || byte < 0 || byte > 255) return 0;
    return 1;
}

static inline int SP_get_list_n_codes(SP_term_ref list, SP_term_ref tail, size_t room, size_t *written, char *text) {
    SP_term_ref alone = SP_new_term_ref(), empty = SP_new_term_ref();
    const char *character;
    SP_put_term(tail, list);
    for (*written = 0; SP_is_list(tail); SP_get_arg(2, tail, tail)) {
        if (!SP_get_arg(1, tail, alone) || !SP_cons_list(alone, alone, empty) || !SP_get_list_codes(alone, &character)) return 0;
        if (*written + strlen(character) > room) break;
        memcpy(text + *written, character, strlen(character));
        *written += strlen(character);
    }
    return 1;
}

static inline int SP_get_number_codes(SP_term_ref number, const char **text) {
    SP_term_ref goal = SP_new_term_ref(), values[2] = {0, 0};
    values[0] = number;
    return SP_is_number(number) && SP_read_from_string(goal, "number_codes(_, _)", values) && trilogue->solve(goal) == SP_SUCCESS
        && SP_get_arg(2, goal, goal) && SP_get_list_codes(goal, text);
}

/* Exceptions, failure, and calling Prolog */

static inline void SP_raise_exception(SP_term_ref ball) { trilogue->raise(ball); }
static inline void SP_fail(void) { trilogue->fail(); }
static inline int SP_exception_term(SP_term_ref ball) { return trilogue->take_exception(ball); }

/* Null if there is no such predicate. */
static inline SP_pred_ref SP_pred(SP_atom name, SP_integer arity, SP_atom module) {
    SP_term_ref goal = SP_new_term_ref(), values[3] = {0, 0, 0};
    SP_pred_ref found;
    SP_put_atom(values[0] = SP_new_term_ref(), module);
    if (!SP_put_functor(values[1] = SP_new_term_ref(), name, (int)arity)) return 0;
    if (!SP_read_from_string(goal, "predicate_property(_:_, _)", values) || trilogue->solve(goal) != SP_SUCCESS) return 0;
    found = (SP_pred_ref)malloc(sizeof *found);
    if (found) found->module = module, found->name = name, found->arity = (int)arity;
    return found;
}

static inline SP_pred_ref SP_predicate(const char *name, SP_integer arity, const char *module) {
    return SP_pred(SP_atom_from_string(name), arity, SP_atom_from_string(module && *module ? module : "user"));
}

/* Runs the text of a goal, whose first two variables are the predicate's module and its goal. */
static inline int SP_query_within(const char *text, SP_pred_ref predicate, va_list given) {
    SP_term_ref goal = SP_new_term_ref(), values[3] = {0, 0, 0};
    int made = SP_put_atom(values[0] = SP_new_term_ref(), predicate->module)
        && SP_cons_functor_from(values[1] = SP_new_term_ref(), predicate->name, predicate->arity, given)
        && SP_read_from_string(goal, text, values);
    return made ? trilogue->solve(goal) : SP_ERROR;
}

static inline int SP_query(SP_pred_ref predicate, ...) {
    va_list given;
    int status;
    va_start(given, predicate);
    status = SP_query_within("_:_", predicate, given);
    va_end(given);
    return status;
}

static inline int SP_query_cut_fail(SP_pred_ref predicate, ...) {
    va_list given;
    int status;
    va_start(given, predicate);
    status = SP_query_within("\\+ \\+ _:_", predicate, given);
    va_end(given);
    return status;
}

/* Queries end innermost first. Finding the next solution, or closing, gives each older reference the term that it
 * held when the query was opened, and ends the newer ones. */
typedef int SP_qid;

static inline SP_qid SP_open_query(SP_pred_ref predicate, ...) {
    SP_term_ref goal = SP_new_term_ref(), module = SP_new_term_ref();
    va_list given;
    int made;
    va_start(given, predicate);
    made = SP_cons_functor_from(goal, predicate->name, predicate->arity, given);
    va_end(given);
    made = made && SP_put_atom(module, predicate->module) && SP_cons_functor(goal, SP_atom_from_string(":"), 2, module, goal);
    return made ? trilogue->open_query(goal) : 0;
}

static inline int SP_next_solution(SP_qid query) { return trilogue->next_solution(query); }
static inline int SP_cut_query(SP_qid query) { return trilogue->end_query(query, 1); }
static inline int SP_close_query(SP_qid query) { return trilogue->end_query(query, 0); }

/* Writes on user_output. */
static inline int SP_printf(const char *control, ...) {
    SP_term_ref goal = SP_new_term_ref(), values[2] = {0, 0};
    va_list given;
    char *text;
    int length, made;
    va_start(given, control);
    length = vsnprintf(0, 0, control, given);
    va_end(given);
    if (length < 0 || !(text = (char *)malloc(length + 1))) return -1;
    va_start(given, control);
    vsnprintf(text, length + 1, control, given);
    va_end(given);
    values[0] = SP_new_term_ref();
    made = SP_put_list_codes(values[0], values[0], text) && SP_read_from_string(goal, "format(user_output, '~s', [_])", values);
    free(text);
    return made && trilogue->solve(goal) == SP_SUCCESS ? length : -1;
}

/* The names of release 3 */

#define SP_put_list_chars SP_put_list_codes
#define SP_put_list_n_chars SP_put_list_n_codes
#define SP_put_number_chars SP_put_number_codes
#define SP_get_list_chars SP_get_list_codes
#define SP_get_list_n_chars SP_get_list_n_codes
#define SP_get_number_chars SP_get_number_codes

#ifdef TRILOGUE_SICSTUS_3
#define SP_string_from_atom(atom) ((char *)SP_string_from_atom(atom))
#define SP_get_string(term, name) SP_get_string(term, (const char **)(name))
#define SP_get_list_codes(term, text) SP_get_list_codes(term, (const char **)(text))
#define SP_get_number_codes(term, text) SP_get_number_codes(term, (const char **)(text))
/* The system's encoding is taken to be UTF-8, as is Prolog's own. */
#define SP_to_os(text, context) ((char *)(text))
#define SP_from_os(text, context) ((char *)(text))
#endif

#endif
