package wifi

import "github.com/terminode-sim/terminode/kernel"

// Rate is one way to send a frame.
type Rate struct {
	BitRate int
	// Preamble is followed by Header, which goes at the lowest rate of its kind, and then by the payload.
	Preamble, Header kernel.Time
	// symbol is 0 for DSSS. extension is the silence that ends an OFDM frame of 802.11g.
	symbol, extension kernel.Time
	coding            coding
	mandatory         bool
}

// coding is a modulation, and for OFDM the rate of its convolutional code.
type coding struct {
	modulation modulation
	code       *code
}

type modulation uint8

const (
	dbpsk modulation = iota
	dqpsk
	cck4 // complementary code keying with 4 bits in a symbol
	cck8
	bpsk
	qpsk
	qam16
	qam64
)

func dsssRates() []Rate {
	var rates []Rate
	for m, bitRate := range []int{dbpsk: 1e6, dqpsk: 2e6, cck4: 5.5e6, cck8: 11e6} {
		rates = append(rates, Rate{BitRate: bitRate, Preamble: 144 * us, Header: 48 * us, coding: coding{modulation: modulation(m)}, mandatory: true})
	}
	return rates
}

func ofdmRates(symbol, extension kernel.Time) []Rate {
	var rates []Rate
	for _, r := range []struct {
		bitsInSymbol kernel.Time
		coding
	}{
		{24, coding{bpsk, &half}}, {36, coding{bpsk, &threeQuarters}},
		{48, coding{qpsk, &half}}, {72, coding{qpsk, &threeQuarters}},
		{96, coding{qam16, &half}}, {144, coding{qam16, &threeQuarters}},
		{192, coding{qam64, &twoThirds}}, {216, coding{qam64, &threeQuarters}},
	} {
		rates = append(rates, Rate{
			BitRate: int(r.bitsInSymbol * kernel.Second / symbol), Preamble: 4 * symbol, Header: symbol,
			symbol: symbol, extension: extension, coding: r.coding, mandatory: r.code == &half,
		})
	}
	return rates
}

// OFDM reports whether the rate uses orthogonal frequency-division multiplexing, and not a direct sequence (DSSS).
func (r *Rate) OFDM() bool { return r.symbol > 0 }

// Lead returns the time from a frame's start to its payload.
func (r *Rate) Lead() kernel.Time { return r.Preamble + r.Header }

// Airtime returns how long a frame of so many bytes lasts.
func (r *Rate) Airtime(bytes int) kernel.Time {
	const serviceAndTailBits = 22
	bits, step := kernel.Time(8*bytes), us
	if r.OFDM() {
		bits, step = bits+serviceAndTailBits, r.symbol
	}
	perStep := kernel.Time(r.BitRate) * step
	return r.Lead() + (bits*kernel.Second+perStep-1)/perStep*step + r.extension
}

// HeaderRate returns the rate at which the header goes.
func (r *Rate) HeaderRate() Rate {
	if r.OFDM() {
		return ofdmRates(r.symbol, r.extension)[0]
	}
	return dsssRates()[0]
}
