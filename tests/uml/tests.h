/* What the tests of the action language and the resolver share. */
#ifndef HUGOC_TESTS_UML_TESTS_H
#define HUGOC_TESTS_UML_TESTS_H

#include "tests/support/support.h"
#include "uml/action.h"

/* Resolved forms on one line, with every operation in brackets. */
void print_action_expr(GString *out, const UmlModel *model, const ActionExpr *expr);
void print_action_stmt(GString *out, const UmlModel *model, const ActionStmt *stmt);

/* Read but not yet resolved, so that a test can put any text into it. */
TestModel *read_unresolved(const char *text);
/* Resolves, and raises the problems of every scenario and property too. */
void resolve_wholly(TestModel *model);
/* Fails unless the diagnostics, as "error: message (hint)", match `expected`, where * is any text;
 * for NULL, unless there is none but about signals that nothing sends. */
void expect_diagnostic(const TestModel *model, const char *input, const char *expected);
void expect_same_text(const char *input, const char *actual, const char *expected);

void add_action_tests(void);
void add_design_tests(void);
void add_duration_tests(void);
void add_limit_tests(void);

#endif
