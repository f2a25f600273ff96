# ns positions.tcl MOVEMENT NODES: print where ns-2 puts the nodes every 2.5 s, for 300 s.
lassign $argv movement nodes
set ns_ [new Simulator]
$ns_ trace-all [open /dev/null w]
set land [new Topography]
$land load_flatgrid 10000 10000
set god_ [create-god $nodes]
$ns_ node-config -adhocRouting DumbAgent -llType LL -macType Mac/802_11 -ifqType Queue/DropTail -ifqLen 1 \
    -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $land -agentTrace OFF -routerTrace OFF -macTrace OFF
for {set i 0} {$i < $nodes} {incr i} {
    set node_($i) [$ns_ node]
    $node_($i) random-motion 0
}
source $movement

proc report {} {
    global ns_ node_ nodes
    for {set i 0} {$i < $nodes} {incr i} {
        $node_($i) log-movement ;# brings X_ and Y_ up to date
        puts "position $i [$ns_ now] [$node_($i) set X_] [$node_($i) set Y_]"
    }
}
for {set step 0} {$step < 120} {incr step} {
    $ns_ at [expr {2.5 * $step}] report
}
$ns_ at 300 "$ns_ halt"
$ns_ run
