/* LibreOffice's binary UNO interface, made fit for a C compiler. */
#ifndef UNO_API_H
#define UNO_API_H

#include <stdbool.h>

#include <rtl/string.h>
#include <rtl/ustring.h>
#include <typelib/typeclass.h>
#include <uno/any2.h>
#include <uno/dispatcher.h>
#include <uno/sequence2.h>

/* This one header ends with C++: an enum named without its keyword, and inline functions that
 * have no external definition. */
typedef typelib_TypeClass _typelib_TypeClass; // NOLINT(bugprone-reserved-identifier)
#define inline static inline
#include <typelib/typedescription.h>
#undef inline

typedef typelib_TypeDescriptionReference uno_type;
typedef typelib_InterfaceMethodTypeDescription uno_method;

/* The type of a simple class, such as double or string. It needs no release. */
static inline uno_type *simple_type(typelib_TypeClass type_class) {
    return *typelib_static_type_getByTypeClass(type_class);
}

/* The caller releases the type with typelib_typedescriptionreference_release. */
static inline uno_type *named_type(typelib_TypeClass type_class, const char *name) {
    uno_type *type = NULL;
    typelib_typedescriptionreference_newByAsciiName(&type, type_class, name);
    return type;
}

static inline size_t sequence_length(const uno_Sequence *sequence) {
    return (size_t)sequence->nElements;
}

static inline void *sequence_items(uno_Sequence *sequence) {
    return sequence->elements;
}

#endif
