/* What C functions need to be called from NU-Prolog.
 *
 * The manual names only the two types, so the functions are Trilogue's own. An Object lasts until the C function
 * returns, and 0 is no object. The Word for an atom lasts for the whole run. */

#ifndef TRILOGUE_PUBLIC_H
#define TRILOGUE_PUBLIC_H

#include <trilogue.h>

typedef long Word;
typedef int Object;

static inline const char *atomName(Word atom) { return trilogue->name_of(atom); }
static inline Word nameToAtom(const char *name) { return trilogue->atom_of(name); }

static inline int isVariable(Object term) { return trilogue->kind(term) == TRILOGUE_VARIABLE; }
static inline int isInteger(Object term) { return trilogue->kind(term) == TRILOGUE_INTEGER; }
static inline int isFloat(Object term) { return trilogue->kind(term) == TRILOGUE_FLOAT; }
static inline int isAtom(Object term) { return trilogue->kind(term) == TRILOGUE_ATOM; }
static inline int isCompound(Object term) { return trilogue->kind(term) == TRILOGUE_COMPOUND; }

static inline Word integerOf(Object term) { Word value = 0; trilogue->get_integer(term, &value, sizeof value); return value; }
static inline double floatOf(Object term) { double value = 0; trilogue->get_float(term, &value); return value; }
static inline char *pointerOf(Object term) { return (char *)integerOf(term); }

/* The functor and the arity of an atom or a compound term. */
static inline Word functorOf(Object term) { uintptr_t name = 0; int arity; trilogue->get_functor(term, &name, &arity); return name; }
static inline int arityOf(Object term) { uintptr_t name; int arity = 0; trilogue->get_functor(term, &name, &arity); return arity; }

static inline Object argumentOf(int position, Object term) {
    Object argument = trilogue->new_reference();
    return trilogue->get_argument(position, term, argument) ? argument : 0;
}

static inline Object makeVariable(void) { Object term = trilogue->new_reference(); return trilogue->put_variable(term) ? term : 0; }
static inline Object makeFloat(double value) { Object term = trilogue->new_reference(); return trilogue->put_float(term, value) ? term : 0; }

static inline Object makeInteger(Word value) {
    Object term = trilogue->new_reference();
    return trilogue->put_integer(term, &value, sizeof value) ? term : 0;
}

static inline Object makePointer(char *pointer) { return makeInteger((Word)pointer); }

static inline Object makeCompound(Word functor, int arity, const Object *arguments) {
    Object term = trilogue->new_reference();
    return trilogue->put_compound(term, functor, arity, arguments) ? term : 0;
}

static inline Object makeAtom(Word atom) { return makeCompound(atom, 0, 0); }
static inline int unifyObjects(Object left, Object right) { return trilogue->unify(left, right); }

#endif
