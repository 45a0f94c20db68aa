/* What loops, quantifiers and sends range over. A collection is a fixed list of candidates, each
 * with the condition under which it is in, so that all of them expand into plain expressions. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_COLLECTIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_COLLECTIONS_H

#include "uml/resolve/actions/type_checker.h"

typedef struct {
  const ActionExpr *value;
  const ActionExpr
      *presence; /* NULL if it is always in; else `value` is only read where this holds */
} Candidate;

typedef struct {
  UmlType type;
  LIST(Candidate) candidates;
  const ActionExpr *set; /* if it is just an attribute that is a set: that, without an index */
  bool is_distinct;      /* it is a set in OCL's sense: no value is in twice */
} Collection;

/* An array, set, population, range or list, or what OCL's words make of one. NULL, with no problem,
 * if `syntax` is none of these. */
const Collection *find_collection(TypeChecker *checker, const Syntax *syntax);
/* Likewise, but a class or enumeration is one too, and anything else is a problem. */
const Collection *check_domain(TypeChecker *checker, const Syntax *syntax);
/* What a name means if nothing else has it; else NULL. */
const UmlPopulation *find_population(const TypeChecker *checker, const Syntax *name);
/* `p[i]`. With an index that varies, it is null outside the population. */
const ActionExpr *check_member(TypeChecker *checker, const Syntax *access,
                               const UmlPopulation *population);

/* The values of `body`, a binder or an expression about an unnamed variable, for each candidate.
 * `source` is what stands before the dot, or NULL. With `subjects`, that gets the first variable's
 * values. */
const Collection *map_collection(TypeChecker *checker, const Collection *source, const Syntax *body,
                                 UmlType type, Collection *subjects);
/* Those for which `test`, which is such a body, is `wanted`. */
const Collection *filter_collection(TypeChecker *checker, const Collection *source,
                                    const Syntax *test, bool wanted);

/* Those of `source` that `other` has too, or with `wanted` false those that it lacks. */
const Collection *collection_within(TypeChecker *checker, const Syntax *at,
                                    const Collection *source, const Collection *other, bool wanted);
/* Of two sets a set, and otherwise one after the other. */
const Collection *collection_union(TypeChecker *checker, const Syntax *at, const Collection *first,
                                   const Collection *second);
const Collection *collection_without_repeats(TypeChecker *checker, const Syntax *at,
                                             const Collection *source);
/* The collection that `syntax` is, or with `admits_one` its one value, to go with those of `type`.
 */
const Collection *check_operand(TypeChecker *checker, const Syntax *syntax, UmlType type,
                                bool admits_one);

/* Joins `count` terms by an associative operator, in a shallow tree; `none` if there are none. */
const ActionExpr *join_terms(const TypeChecker *checker, Operator op,
                             const ActionExpr *const *terms, guint count, const ActionExpr *none);
const ActionExpr *collection_size(TypeChecker *checker, const Syntax *at,
                                  const Collection *collection);
/* Whether the candidate is in, and equal to `value`. */
const ActionExpr *candidate_is(const TypeChecker *checker, Candidate candidate,
                               const ActionExpr *value);
const ActionExpr *collection_includes(TypeChecker *checker, const Syntax *at,
                                      const Collection *collection, const ActionExpr *value);
/* A value that an expansion reads `uses` times. */
const ActionExpr *check_repeated(TypeChecker *checker, const Syntax *syntax, UmlType type,
                                 guint uses);

#endif
