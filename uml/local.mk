libhugoc_a_SOURCES += \
  uml/action.h \
  uml/concern.h \
  uml/hierarchy.c uml/hierarchy.h \
  uml/model.c uml/model.h \
  uml/operator.c uml/operator.h \
  uml/resolve.h \
  uml/spell.c uml/spell.h \
  uml/resolve/behaviors.c \
  uml/resolve/cautions.c \
  uml/resolve/check_expression.c \
  uml/resolve/check_message.c \
  uml/resolve/check_name.c \
  uml/resolve/check_statement.c \
  uml/resolve/checker.c uml/resolve/checker.h \
  uml/resolve/classifiers.c \
  uml/resolve/concerns.c \
  uml/resolve/environment.c \
  uml/resolve/expand.c \
  uml/resolve/interactions.c \
  uml/resolve/labels.c \
  uml/resolve/lifelines.c \
  uml/resolve/links.c \
  uml/resolve/machine.h \
  uml/resolve/machines.c \
  uml/resolve/merge.c \
  uml/resolve/messages.c \
  uml/resolve/objects.c \
  uml/resolve/parameters.c \
  uml/resolve/ports.c \
  uml/resolve/properties.c \
  uml/resolve/references.c \
  uml/resolve/repair.c \
  uml/resolve/resolve.c \
  uml/resolve/resolver.c uml/resolve/resolver.h \
  uml/resolve/scenario.h \
  uml/resolve/signals.c \
  uml/resolve/states.c \
  uml/resolve/triggers.c \
  uml/resolve/types.c \
  uml/resolve/unchecked.c \
  uml/resolve/usage.c \
  uml/resolve/values.c \
  uml/resolve/words.c \
  uml/syntax/expression.c \
  uml/syntax/lexer.c uml/syntax/lexer.h \
  uml/syntax/parser.c uml/syntax/parser.h \
  uml/syntax/statement.c \
  uml/syntax/syntax.h

check_PROGRAMS += tests/uml/uml
tests_uml_uml_SOURCES = \
  tests/uml/actions.c \
  tests/uml/designs.c \
  tests/uml/limits.c \
  tests/uml/main.c \
  tests/uml/print.c \
  tests/uml/tests.h
