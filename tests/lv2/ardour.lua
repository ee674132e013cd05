-- Builds a session with the plugin in it, or reloads and exports one. test_hosts.py sets the variables.
local folder = os.getenv("FOLDER")
local no_group = PBD.GroupControlDisposition.NoGroup
local from_user = ARDOUR.TransportRequestSource.TRS_UI

local function wait_until(condition, what)
  for _ = 1, 5000 do
    if condition() then return end
    sleep(0.02)
  end
  error("time ran out while waiting for " .. what)
end

local function control_number(plugin, label)
  local number = 0
  for port = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_is_control(port) then
      if plugin:parameter_label(port) == label then return number end
      number = number + 1
    end
  end
  error("no control " .. label)
end

-- Lua cannot import a file, so this records silence, and the test puts its take in that file's place.
local function record(track)
  track:rec_enable_control():set_value(1, no_group)
  wait_until(function() return track:rec_enable_control():get_value() == 1 end, "the track to arm")
  Session:maybe_enable_record()
  Session:request_roll(from_user)
  wait_until(function() return Session:transport_sample() > 60000 end, "the recording")
  Session:request_stop(false, false, from_user)
  wait_until(function() return track:playlist():n_regions() > 0 and Session:transport_stopped() end, "a region")
  track:rec_enable_control():set_value(0, no_group)
  wait_until(function() return track:rec_enable_control():get_value() == 0 end, "the track to disarm")
end

local function create()
  assert(create_session(folder, "song", 48000))
  local track = Session:new_audio_track(1, 1, nil, 1, "voice", ARDOUR.PresentationInfo.max_order,
                                        ARDOUR.TrackMode.Normal, true):front()
  record(track)
  local processor = ARDOUR.LuaAPI.new_plugin(Session, "urn:pitchwell:mono", ARDOUR.PluginType.LV2, "")
  assert(not processor:isnil(), "the plugin was not found")
  assert(track:add_processor_by_index(processor, 0, nil, true) == 0)
  local plugin = processor:to_insert():plugin(0)
  -- The selector searches the tags, which Ardour makes of this.
  assert(plugin:get_info().category:lower():find("tune"), plugin:get_info().category)
  assert(plugin:load_preset(plugin:preset_by_uri(os.getenv("PRESET"))))
  for label, value in pairs({ Mode = 1, Scale = 15 }) do
    local number = control_number(plugin, label)
    assert(ARDOUR.LuaAPI.set_processor_param(processor, number, value))
    wait_until(function() return ARDOUR.LuaAPI.get_processor_param(processor, number) == value end, label)
  end
  wait_until(function() return processor:to_insert():signal_latency() > 480 end, "the new latency")
  assert(Session:save_state("", false, false, false, false, false) == 0)
end

local function export_as(name)
  local job = Session:simple_export()
  job:set_name(name)
  job:set_folder(folder .. "/export")
  job:set_range(0, 48000)
  assert(job:set_preset("75969a1c-3133-4694-864b-a1fa50e43348")) -- WAV at the session's rate
  assert(job:run_export())
end

local function export()
  assert(load_session(folder, "song"))
  local insert = Session:route_by_name("voice"):nth_plugin(0):to_insert()
  wait_until(function() return insert:signal_latency() > 480 end, "the latency")
  export_as("tuned")
  insert:enable(false)
  wait_until(function() return not insert:enabled() end, "the bypass")
  export_as("bypassed")
end

AudioEngine:set_backend("None (Dummy)", "", "")
if os.getenv("STEP") == "create" then create() else export() end
collectgarbage()
close_session()
io.stderr:write("finished\n")
