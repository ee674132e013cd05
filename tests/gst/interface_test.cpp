// Pipelines that people have written must go on working, so the lists under interface/ only ever grow.

#include <gtest/gtest.h>

#include <set>

#include "tests/gst/harness.h"

namespace pitchwell::test {
namespace {

std::string describe_values(const GParamSpec* property) {
  if (G_IS_PARAM_SPEC_FLOAT(property)) {
    const GParamSpecFloat* number = G_PARAM_SPEC_FLOAT(property);
    return " " + testing::PrintToString(number->minimum) + ".." + testing::PrintToString(number->maximum);
  }
  if (G_IS_PARAM_SPEC_UINT64(property)) {
    const GParamSpecUInt64* number = G_PARAM_SPEC_UINT64(property);
    return " " + std::to_string(number->minimum) + ".." + std::to_string(number->maximum);
  }
  std::string text;
  if (G_IS_PARAM_SPEC_ENUM(property)) {
    for (const GEnumValue* value = G_PARAM_SPEC_ENUM(property)->enum_class->values; value->value_nick;
         ++value)
      text += " " + std::to_string(value->value) + ":" + value->value_nick;
  }
  return text;
}

std::string describe(GParamSpec* property) {
  std::string text = std::string(property->name) + " " + g_type_name(property->value_type);
  text += describe_values(property);
  if ((property->flags & G_PARAM_WRITABLE) == 0) return text + " read-only";
  const GValue* value = g_param_spec_get_default_value(property);
  g_autofree gchar* initial =
      G_VALUE_HOLDS_ENUM(value) ? gst_value_serialize(value) : g_strdup_value_contents(value);
  return text + " default=" + initial +
         ((property->flags & GST_PARAM_CONTROLLABLE) != 0 ? " controllable" : "");
}

class Interface : public testing::TestWithParam<const char*> {};

TEST_P(Interface, IsAsFrozen) {
  const std::string name = GetParam();
  if (name == "pitchwellscope" && g_strcmp0(g_getenv("PITCHWELL_HAS_SCOPE"), "false") == 0)
    GTEST_SKIP() << "the scope is not built";
  const Element element = make_element(name);
  guint count = 0;
  g_autofree GParamSpec** properties =
      g_object_class_list_properties(G_OBJECT_GET_CLASS(element.get()), &count);
  std::set<std::string> lines;
  for (GParamSpec* property : std::span(properties, count)) {
    if (property->owner_type == G_OBJECT_TYPE(element.get())) lines.insert(describe(property));
  }
  std::string found = std::string(G_OBJECT_TYPE_NAME(element.get())) + "\n";
  for (const std::string& line : lines) found += line + "\n";

  g_autofree gchar* frozen = nullptr;
  ASSERT_TRUE(g_file_get_contents(("interface/" + name + ".txt").c_str(), &frozen, nullptr, nullptr));
  EXPECT_EQ(found, frozen);
}

INSTANTIATE_TEST_SUITE_P(Elements, Interface,
                         testing::Values("pitchwell", "pitchwelldetect", "pitchwellharmony",
                                         "pitchwellscope"));

}  // namespace
}  // namespace pitchwell::test
