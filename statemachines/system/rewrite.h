/* Walking and rewriting the DAGs of expressions and statements, each inner node once. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_REWRITE_H
#define HUGOC_STATEMACHINES_SYSTEM_REWRITE_H

#include "statemachines/system/system.h"

typedef struct NodeTable NodeTable;

/* Set the first four fields; either callback may be NULL. Each gets an expression
 * or plain statement whose parts have been rewritten, and returns what replaces it. */
typedef struct {
  ExprPool *pool;
  const Expr *(*expr)(const Expr *expr, void *data);
  const Stmt *(*stmt)(const Stmt *stmt, void *data);
  void *data;
  NodeTable *done;
} Rewriter;

const Expr *rewrite_expr(Rewriter *rewriter, const Expr *expr);
const Stmt *rewrite_stmt(Rewriter *rewriter, const Stmt *stmt);
/* Every guard, body and timer. An action whose guard is false loses its body. */
void rewrite_actions(Rewriter *rewriter, System *system);
void rewriter_clear(Rewriter *rewriter);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rewriter, rewriter_clear)

/* Set the first three fields; either callback may be NULL. The arguments of
 * events are not visited, since no engine reads them. */
typedef struct {
  void (*expr)(const Expr *expr, void *data);
  void (*stmt)(const Stmt *stmt, void *data);
  void *data;
  NodeTable *seen;
} Visitor;

void visit_expr(Visitor *visitor, const Expr *expr);
void visit_stmt(Visitor *visitor, const Stmt *stmt);
void visit_action(Visitor *visitor, const Action *action);
void visitor_clear(Visitor *visitor);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Visitor, visitor_clear)

/* The most that any path through `stmt` gathers, where `weigh` gives each plain
 * statement's weight. They add up, or multiply if `multiplies`. `known` caches
 * the results by statement, and they saturate at G_MAXUINT16. */
guint stmt_heaviest_path(const Stmt *stmt, guint (*weigh)(const Stmt *stmt, void *data), void *data,
                         bool multiplies, GHashTable *known);

/* Replaces each variable and message field that can have only one value by that
 * value, and drops the assignments to it. */
void system_fold_constants(System *system);
/* These two only replace. */
Rewriter constant_folder(const System *system);
const Expr *system_fold_expr(const System *system, const Expr *expr);

#endif
