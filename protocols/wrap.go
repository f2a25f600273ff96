package protocols

import (
	"fmt"
	"reflect"
)

// A Wrapper makes one node's instance of a protocol that is built around another.
//
// It calls inner once. The result is usually a struct that embeds what inner returned, and overrides
// Receive to see what arrives. To see what the inner protocol sends, give inner a struct that embeds
// node and overrides Unicast, Broadcast and BroadcastAfter. The built-in protocols use no Timer.Kind
// from 1000 up, so a wrapper can take those for its own timers and pass the others on.
type Wrapper func(node Host, inner Factory) Protocol

// Wrap is Define for a protocol that changes or watches another. The inner protocol keeps its own
// settings under its own name, goes on overhearing, and understands nodes that run it unwrapped.
func Wrap[S any](name, summary string, inner Definition, defaults S, prepare func(S, World) (Wrapper, error)) Definition {
	both := reflect.StructOf([]reflect.StructField{
		{Name: "Own", Type: reflect.TypeFor[S](), Tag: `key:""`},
		{Name: "Inner", Type: reflect.TypeOf(inner.NewSettings()).Elem(), Tag: reflect.StructTag(fmt.Sprintf("wraps:%q", inner.name))},
	})
	parts := func(settings any) (own *S, ofInner reflect.Value) {
		fields := reflect.ValueOf(settings).Elem()
		return fields.Field(0).Addr().Interface().(*S), fields.Field(1)
	}
	return Definition{
		name: name, summary: summary,
		defaults: func() any {
			settings := reflect.New(both).Interface()
			own, ofInner := parts(settings)
			*own = defaults
			ofInner.Set(reflect.ValueOf(inner.NewSettings()).Elem())
			return settings
		},
		prepare: func(settings any, world World) (Factory, error) {
			own, ofInner := parts(settings)
			factory, err := inner.Prepare(ofInner.Addr().Interface(), world)
			if err != nil {
				return nil, err
			}
			wrapper, err := prepare(*own, world)
			return func(node Node) Protocol { return wrap(node, wrapper, factory) }, err
		},
	}
}

func wrap(node Node, wrapper Wrapper, factory Factory) Protocol {
	w := &wrapped{}
	w.Protocol = wrapper(HostOf(node), func(node Node) Protocol {
		w.inner = factory(node)
		return w.inner
	})
	for _, layer := range []Protocol{w.Protocol, w.inner} {
		if overhearer, ok := layer.(Overhearer); ok {
			return overhearingWrapped{w, overhearer}
		}
	}
	return w
}

type wrapped struct {
	Protocol
	inner Protocol
}

// Unwrap lets the simulator fill the tables that the inner protocol adds to.
func (w *wrapped) Unwrap() Protocol { return w.inner }

type overhearingWrapped struct {
	*wrapped
	Overhearer
}
