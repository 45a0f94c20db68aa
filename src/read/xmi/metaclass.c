#include "src/read/xmi/metaclass.h"

#include <glib.h>

/* With the names of UML 1 and 2.0, and those that tools made up. */
static const struct {
  const char *type;
  Metaclass metaclass;
} types[] = {
    {"Property", META_PROPERTY},
    {"Attribute", META_PROPERTY},
    {"AssociationEnd", META_PROPERTY},
    {"Port", META_PORT},
    {"Class", META_CLASS},
    {"Component", META_CLASS},
    {"Actor", META_CLASS},
    {"AssociationClass", META_CLASS},
    {"Node", META_CLASS},
    {"Device", META_CLASS},
    {"ExecutionEnvironment", META_CLASS},
    {"Subsystem", META_CLASS},
    {"Interface", META_INTERFACE},
    {"Enumeration", META_ENUMERATION},
    {"EnumerationLiteral", META_LITERAL},
    {"DataType", META_DATA_TYPE},
    {"PrimitiveType", META_DATA_TYPE},
    {"Signal", META_SIGNAL},
    {"Exception", META_SIGNAL},
    {"Operation", META_OPERATION},
    {"Reception", META_RECEPTION},
    {"Association", META_ASSOCIATION},
    {"CommunicationPath", META_ASSOCIATION},
    {"Generalization", META_GENERALIZATION},
    {"Collaboration", META_COLLABORATION},
    {"Connector", META_CONNECTOR},
    {"InstanceSpecification", META_INSTANCE},
    {"Object", META_INSTANCE},
    {"Constraint", META_CONSTRAINT},
    {"TimeConstraint", META_TIME_CONSTRAINT},
    {"DurationConstraint", META_TIME_CONSTRAINT},
    {"IntervalConstraint", META_TIME_CONSTRAINT},
    {"Profile", META_PROFILE},
    {"Stereotype", META_PROFILE},
    {"StateMachine", META_MACHINE},
    {"ProtocolStateMachine", META_MACHINE},
    {"Region", META_REGION},
    {"State", META_STATE},
    {"SimpleState", META_STATE},
    {"CompositeState", META_STATE},
    {"SubmachineState", META_STATE},
    {"FinalState", META_FINAL_STATE},
    {"Pseudostate", META_PSEUDOSTATE},
    {"PseudoState", META_PSEUDOSTATE},
    {"ConnectionPointReference", META_POINT_REFERENCE},
    {"Transition", META_TRANSITION},
    {"ProtocolTransition", META_TRANSITION},
    {"Trigger", META_TRIGGER},
    {"AnyReceiveEvent", META_ANY_EVENT},
    {"AnyTrigger", META_ANY_EVENT},
    {"TimeEvent", META_TIME_EVENT},
    {"TimeTrigger", META_TIME_EVENT},
    {"ChangeEvent", META_CHANGE_EVENT},
    {"ChangeTrigger", META_CHANGE_EVENT},
    {"DestructionEvent", META_DESTRUCTION_EVENT},
    {"Activity", META_ACTIVITY},
    {"ActivityGraph", META_ACTIVITY_GRAPH},
    {"ActivityModel", META_ACTIVITY_GRAPH},
    {"Interaction", META_INTERACTION},
    {"Lifeline", META_LIFELINE},
    {"Message", META_MESSAGE},
    {"MessageOccurrenceSpecification", META_OCCURRENCE},
    {"OccurrenceSpecification", META_OCCURRENCE},
    {"ExecutionOccurrenceSpecification", META_OCCURRENCE},
    {"EventOccurrence", META_OCCURRENCE},
    {"DestructionOccurrenceSpecification", META_DESTRUCTION},
    {"Stop", META_DESTRUCTION},
    {"BehaviorExecutionSpecification", META_EXECUTION},
    {"ActionExecutionSpecification", META_EXECUTION},
    {"ExecutionSpecification", META_EXECUTION},
    {"ExecutionOccurrence", META_EXECUTION},
    {"Gate", META_GATE},
    {"CombinedFragment", META_COMBINED_FRAGMENT},
    {"ConsiderIgnoreFragment", META_COMBINED_FRAGMENT},
    {"InteractionOperand", META_OPERAND},
    {"InteractionUse", META_INTERACTION_USE},
    {"InteractionOccurrence", META_INTERACTION_USE},
    {"StateInvariant", META_STATE_INVARIANT},
    {"GeneralOrdering", META_GENERAL_ORDERING},
};

static const struct {
  const char *feature, *type;
} implied[] = {
    {"ownedAttribute", "Property"},
    {"ownedEnd", "Property"},
    {"ownedPort", "Port"},
    {"ownedOperation", "Operation"},
    {"ownedReception", "Reception"},
    {"ownedParameter", "Parameter"},
    {"ownedLiteral", "EnumerationLiteral"},
    {"ownedConnector", "Connector"},
    {"ownedRule", "Constraint"},
    {"ownedStateMachine", "StateMachine"},
    {"generalization", "Generalization"},
    {"end", "ConnectorEnd"},
    {"slot", "Slot"},
    {"region", "Region"},
    {"transition", "Transition"},
    {"connectionPoint", "Pseudostate"},
    {"connection", "ConnectionPointReference"},
    {"trigger", "Trigger"},
    {"deferrableTrigger", "Trigger"},
    {"lifeline", "Lifeline"},
    {"message", "Message"},
    {"operand", "InteractionOperand"},
    {"formalGate", "Gate"},
    {"actualGate", "Gate"},
    {"cfragmentGate", "Gate"},
    {"generalOrdering", "GeneralOrdering"},
};

Metaclass metaclass_of(const char *type) {
  for (gsize i = 0; i < G_N_ELEMENTS(types); i++) {
    if (type[0] == types[i].type[0] && g_str_equal(type, types[i].type))
      return types[i].metaclass;
  }
  return META_OTHER;
}

const char *implied_type(const char *feature) {
  for (gsize i = 0; i < G_N_ELEMENTS(implied); i++) {
    if (g_str_equal(feature, implied[i].feature))
      return implied[i].type;
  }
  return "";
}
