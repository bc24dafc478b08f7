package cli

import (
	"context"
	"errors"
	"fmt"

	"graphmetric/handlers/service"
)

type backupCommand struct {
	Destination string `arg:"" help:"A new file, or a folder to put the copy in."`
	storage
}

func (c *backupCommand) Run(ctx context.Context, con console) error {
	if c.Database != "" {
		return usageError{errors.New("backup copies a data folder; back PostgreSQL up with pg_dump")}
	}
	path, err := service.Backup(ctx, c.Data, c.Destination)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(con.out, path)
	return err
}
