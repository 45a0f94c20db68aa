#include "uml/resolve/fragments.h"

static void list_fragments(const Resolver *resolver, const UmlOperand *operand, guint depth,
                           FragmentList *all) {
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    LIST_PUSH(resolver->scratch, *all, fragment);
    if (depth == RESOLVER_MAX_NESTING && fragment->operands.len > 0) {
      diagnose_error(resolver->diagnostics, fragment->place,
                     "the fragment lies more than %d fragments deep", RESOLVER_MAX_NESTING);
      fragment->operands.len = 0;
    }
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      list_fragments(resolver, inner, depth + 1, all);
  }
}

FragmentList all_fragments(const Resolver *resolver, const UmlInteraction *interaction) {
  FragmentList all = {0};
  list_fragments(resolver, &interaction->body, 0, &all);
  return all;
}
