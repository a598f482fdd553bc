<?xml version="1.0" encoding="UTF-8"?>
<SpeakerSetup Name="studio" Dimension="3" SpatMode="0">
  <Ring>
    <Speaker Azimuth="320" Zenith="0" Radius="1" OutputPatch="3" Gain="-2" HighPassCutoff="0" DirectOut="0"/>
    <Speaker Azimuth="100" Zenith="35" Radius="1" OutputPatch="1" Gain="0" HighPassCutoff="0" DirectOut="0"/>
    <Speaker Azimuth="0" Zenith="0" Radius="1.4" OutputPatch="7" Gain="0" HighPassCutoff="0" DirectOut="7"/>
  </Ring>
  <triplet id1="1" id2="3" id3="0"/>
</SpeakerSetup>
