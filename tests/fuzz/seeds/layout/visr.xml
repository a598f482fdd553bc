<panningConfiguration dimension="3" infinite="false">
  <loudspeaker id="Side" channel="2" gain="0.5" eq="top"><cart x="0" y="3" z="0"/></loudspeaker>
  <loudspeaker id="High" channel="1" gainDB="-1.5" delay="0.002"><polar az="-40" el="25" r="3"/></loudspeaker>
  <virtualspeaker id="Floor"><polar az="0" el="-90" r="1"/></virtualspeaker>
  <triplet l1="Side" l2="High" l3="Floor"/>
  <subwoofer channel="6" assignedLoudspeakers="Side, High"/>
</panningConfiguration>
