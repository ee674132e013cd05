#include "apps/io/audio/export_take.h"

#include "take/render/render.h"

namespace pitchwell::io {

std::vector<std::string> export_take(const TakeFile& take, const Plan& plan, const std::string& path,
                                     const Progress& progress, const ExportOptions& options) {
  TakeWriter writer(take, path, options);
  return export_take(take, plan, writer, progress);
}

std::vector<std::string> export_take(const TakeFile& take, const Plan& plan, TakeWriter& writer,
                                     const Progress& progress) {
  StoreSource source(take);
  render_take(source, plan, writer, progress);
  return writer.commit();
}

}  // namespace pitchwell::io
