package cli

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// decimalNumbers replaces kong's integers, in which a leading zero means octal.
func decimalNumbers() []kong.Option {
	var options []kong.Option
	for kind := reflect.Int; kind <= reflect.Uint64; kind++ {
		options = append(options, kong.KindMapper(kind, kong.MapperFunc(decodeDecimal)))
	}
	return options
}

func decodeDecimal(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("number")
	if err != nil {
		return err
	}
	written, wanted := fmt.Sprint(token.Value), "a whole decimal number"
	if target.CanInt() {
		var n int64
		n, err = strconv.ParseInt(written, 10, target.Type().Bits())
		target.SetInt(n)
	} else {
		var n uint64
		n, err = strconv.ParseUint(strings.TrimPrefix(written, "+"), 10, target.Type().Bits())
		target.SetUint(n)
		wanted += " from 0"
	}
	if errors.Is(err, strconv.ErrRange) {
		return fmt.Errorf("%s is too large", written)
	} else if err != nil {
		return fmt.Errorf("expected %s, not %q", wanted, written)
	}
	return nil
}
