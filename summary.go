package terminode

// Summary holds a run's metrics, as summary.json does. Sent is Delivered plus all Drops plus
// InFlight. A metric without samples is nil.
type Summary struct {
	FormatVersion int `json:"format_version"` // of the stored files
	ModelVersion  int `json:"model_version"`  // changes whenever some scenario's results do
	// Complete is false if the run was interrupted; the metrics then cover SimSeconds.
	Complete   bool    `json:"complete"`
	Scenario   string  `json:"scenario"`
	Protocol   string  `json:"protocol"`
	Seed       uint64  `json:"seed"`
	Nodes      int     `json:"nodes"`
	SimSeconds float64 `json:"sim_s"`
	// MeasureFrom is when the warm-up ended, in seconds. Data and control packets sent before then are not counted.
	MeasureFrom float64 `json:"measure_from_s"`

	Sent          int64            `json:"sent"`
	Delivered     int64            `json:"delivered"`
	DeliveryRatio *float64         `json:"delivery_ratio"`
	Drops         map[string]int64 `json:"drops"` // by reason
	// LinkFailedByCause splits the drops for the reason link_failed by why the next hop did not answer.
	LinkFailedByCause map[string]int64 `json:"link_failed_by_cause"`
	InFlight          int64            `json:"in_flight"`
	DelayMean         *float64         `json:"delay_mean_s"` // in seconds, like the percentiles
	DelayP50          *float64         `json:"delay_p50_s"`
	DelayP95          *float64         `json:"delay_p95_s"`
	HopsMean          *float64         `json:"hops_mean"`
	Throughput        *float64         `json:"throughput_bps"` // payload bits delivered per second
	JitterMean        *float64         `json:"jitter_mean_s"`  // in seconds

	ControlPackets     int64               `json:"control_packets"` // counted at each hop
	ControlBytes       int64               `json:"control_bytes"`
	ControlByKind      map[string]Overhead `json:"control_by_kind"`
	RoutingLoad        *float64            `json:"routing_load"` // control packets per delivered packet
	HeaderBytes        int64               `json:"header_bytes"` // routing headers on data packets, counted at each hop
	Frames             int64               `json:"frames"`       // with RTS, CTS, ACK and retries
	BroadcastsReceived int64               `json:"broadcasts_received"`
	// Counters and Samples are the protocol's own metrics, by name.
	Counters map[string]int64   `json:"counters"`
	Samples  map[string]Samples `json:"samples"`
	// Energy is the joules that all radios used in the whole run. It is nil without an energy model.
	Energy            *float64 `json:"energy_j"`
	EmptyBatteries    *int64   `json:"empty_batteries"`       // nil without batteries
	FirstEmptyBattery *float64 `json:"first_empty_battery_s"` // when the first ran out, in seconds
	// Fingerprint hashes every transmission and every packet's fate.
	Fingerprint string `json:"fingerprint"`

	// Scenario and seed fix all of the above. The rest describes the execution.

	Workers          int     `json:"workers"`
	Events           int64   `json:"events"`
	WallSeconds      float64 `json:"wall_s"`
	EventLoopSeconds float64 `json:"event_loop_s"`
	// Program is the name of the running program, if it has added a protocol or a movement model.
	Program string `json:"program,omitempty"`
}

// Samples sums up the values of one of a protocol's own metrics.
type Samples struct {
	Count int64    `json:"count"`
	Mean  *float64 `json:"mean"`
	Min   *float64 `json:"min"`
	Max   *float64 `json:"max"`
}

// Overhead counts the control packets of one kind.
type Overhead struct {
	Packets int64 `json:"packets"`
	Bytes   int64 `json:"bytes"`
}
