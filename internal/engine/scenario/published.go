package scenario

import "github.com/terminode-sim/terminode/internal/engine/scenario/setting"

const asPublishedKey = "routing.as_published"

// publishedRemark ends the line of a key that follows routing.as_published.
func (s *Scenario) publishedRemark(field setting.Field) string {
	if s.core.Routing.AsPublished {
		return "  # set by " + asPublishedKey
	}
	return "  # as published: " + field.Published
}

// noteUnpublished warns of keys in a file that hold out against a later routing.as_published,
// since whoever sets that may not know what the file gives.
func (s *Scenario) noteUnpublished() {
	if !s.core.Routing.AsPublished || s.rank(asPublishedKey) == 0 {
		return
	}
	published := s.protocol.definition.NewSettings()
	_ = setting.Publish(s.protocol.fields, published) // Describe has tried these values
	for _, field := range s.protocol.fields {
		if field.Published != "" && s.rank(field.Key) == 0 && field.Get(published) != field.Get(s.protocolSettings) {
			s.warn(s.given[field.Key].Origin.problem(field.Key, "keeps its value in spite of "+asPublishedKey+", because it is given here",
				"remove it to get the published value, "+field.Published))
		}
	}
}
