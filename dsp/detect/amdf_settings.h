#pragma once

#include <array>
#include <string_view>

namespace pitchwell {

/// How the amdf detector hears a whole take.
struct AmdfSettings {
  float block_ms = 40;
  float steps_per_block = 2;
  float peak_threshold_percent = 25;
  float harmonic_deviation_percent = 20;
  float harmonic_ratio_percent = 60;
  float history_ms = 80;
  float prediction_tolerance_percent = 30;

  bool operator==(const AmdfSettings&) const = default;
};

/// One row of the table from which flags, controls and the edit file's members are made.
struct AmdfSettingInfo {
  std::string_view name;
  std::string_view description;
  float AmdfSettings::*value;
  float minimum;
  float maximum;
};

inline constexpr auto amdf_setting_table = std::to_array<AmdfSettingInfo>({
    {"block", "Length of signal compared, in ms", &AmdfSettings::block_ms, 10, 100},
    {"steps", "Analyses in each block's length", &AmdfSettings::steps_per_block, 1, 16},
    {"peak-threshold", "Lowest peak that counts, in percent", &AmdfSettings::peak_threshold_percent, 0, 100},
    {"harmonic-deviation", "How far a peak may lie from a multiple of the period, in percent",
     &AmdfSettings::harmonic_deviation_percent, 0, 50},
    {"harmonic-ratio", "Share of the peaks that must lie near a multiple, in percent",
     &AmdfSettings::harmonic_ratio_percent, 0, 100},
    {"history", "Past pitch from which the next is predicted, in ms", &AmdfSettings::history_ms, 0, 1000},
    {"prediction-tolerance", "How far the pitch may lie from that prediction, in percent",
     &AmdfSettings::prediction_tolerance_percent, 0, 100},
});

}  // namespace pitchwell
