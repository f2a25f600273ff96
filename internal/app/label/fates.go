package label

var fates = map[string]string{
	"queue_full":      "The interface queue was full.",
	"queue_timeout":   "It waited too long in the interface queue.",
	"radio_off":       "The radio was off when the packet's turn came.",
	"destination_off": "The destination's radio was off.",
	"too_big":         "It was too large for a frame.",
	"unheard":         "It was broadcast, and no node received it.",
	"no_route":        "The node knew no route to the destination.",
	"link_failed":     "The next hop never acknowledged it.",
	"ttl_expired":     "It reached the hop limit.",
	"buffer_full":     "There was no room for it to wait for a route.",
	"buffer_timeout":  "It waited too long for a route.",
	"duplicate":       "The node had seen it before.",
	"unreachable":     "It went all the way round a void without getting closer.",
	"dead_end":        "No neighbour was left to try.",
	"routing_loop":    "It was going round in a loop.",
	"loop_cut":        "A loop had lowered its hop limit, and it reached that limit.",
	"tlr_lost":        "Local routing knew of the destination, and then lost it.",
	"no_beans":        "It could not pay for being forwarded.",
	"no_location":     "The destination's position was not found.",
}

// Fate explains a drop reason in a sentence. It is empty for a reason that a user's protocol added.
func Fate(reason string) string { return fates[reason] }

var causes = map[string]string{
	"out_of_range": "was out of range",
	"radio_off":    "had its radio off",
	"obstructed":   "was within range, but shadowing or buildings blocked the signal",
	"weak_signal":  "was in range, but fading or noise spoiled the last attempt",
	"interference": "was in range, but other transmissions drowned the last attempt or kept it from answering",
}

// Cause says why a link failed, as the rest of a sentence that begins with the next hop. It is empty if that is unknown.
func Cause(cause string) string { return causes[cause] }
