package kernel

// eventHeap is a binary heap. container/heap would allocate for every event.
type eventHeap []Event

func (h *eventHeap) push(e *Event) {
	events := append(*h, *e)
	i := len(events) - 1
	for i > 0 && e.before(&events[(i-1)/2]) {
		events[i] = events[(i-1)/2]
		i = (i - 1) / 2
		events[i] = *e
	}
	*h = events
}

func (h *eventHeap) dropFirst() {
	last := len(*h) - 1
	events, moved := (*h)[:last], &(*h)[last]
	*h = events
	if last == 0 {
		return
	}
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && events[child+1].before(&events[child]) {
			child++
		}
		if !events[child].before(moved) {
			break
		}
		events[i] = events[child]
		i = child
	}
	events[i] = *moved
}
