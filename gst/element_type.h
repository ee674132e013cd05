#pragma once

#include <gst/gst.h>

#include "gst/errors.h"

namespace pitchwell::gst {

/// Joins a C++ class to GObject. An instance is the C structure `Base` and a `Body`, which is constructed
/// from a Base* and has set_property(id, value), get_property(id, value) and a static describe(BaseClass*).
template <typename Base, typename BaseClass, typename Body>
class ElementType {
 public:
  /// Call it once.
  static GType register_as(const char* name, GType parent_type) {
    return g_type_register_static_simple(parent_type, name, sizeof(BaseClass), make_class, sizeof(Instance),
                                         make_instance, GTypeFlags{});
  }

  static Body& body(gpointer element) noexcept { return *static_cast<Instance*>(element)->body; }

  /// The base class's functions, for chaining up.
  template <typename Class>
  static Class& parent() noexcept {
    return *static_cast<Class*>(parent_class_);
  }

 private:
  struct Instance {
    Base base;
    Body* body;
  };

  // Neither step can report a failure, so running out of memory here ends the program, as it does in GLib.
  static void make_class(gpointer type_class, gpointer /*data*/) noexcept {
    parent_class_ = g_type_class_peek_parent(type_class);
    auto* object_class = static_cast<GObjectClass*>(type_class);
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->finalize = finalize;
    Body::describe(static_cast<BaseClass*>(type_class));
  }

  static void make_instance(GTypeInstance* object, gpointer /*type_class*/) noexcept {
    auto* instance = reinterpret_cast<Instance*>(object);
    instance->body = new Body(&instance->base);  // NOLINT(bugprone-unhandled-exception-at-new)
  }

  static void finalize(GObject* object) noexcept {
    delete &body(object);
    parent<GObjectClass>().finalize(object);
  }

  static void set_property(GObject* object, guint id, const GValue* value, GParamSpec* /*spec*/) noexcept {
    guarded(object, [&] { body(object).set_property(id, value); });
  }

  static void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) noexcept {
    guarded(object, [&] { body(object).get_property(id, value); });
  }

  static inline gpointer parent_class_ = nullptr;
};

}  // namespace pitchwell::gst
