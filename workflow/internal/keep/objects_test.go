package keep_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

func TestAnAttachmentNamedAsAnothersFolderLeavesTheObjectValid(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		receipt := p.DeliverAll(``, map[string][]byte{"book/1.tif": specimen.Scan(1), "book/alto/1.xml": []byte("<alto/>")})
		item := "/items/" + receipt.Files[0].Item

		p.Call("PUT "+item+"/attachments/alto", []byte("A file")).Want(201)
		testbed.Equal(p.T, "attachments", p.Attached(item), []string{"alto/1.xml 1.tif replaced", "alto  current"})
		p.AwaitVersions(record.SubjectOfItem(app.IDOf(item)))
	})
}

func TestAnObjectCanBeReadWithoutPlaten(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		id := p.Item(p.PublishedItem()).ID
		old := p.Item("/items/" + id).Files[0].ID
		p.PutFile("/items/"+id, "p1.tif", specimen.Scan(2)).Want(201)

		head := fmt.Sprint("v", p.AwaitVersions(record.SubjectOfItem(id)))

		dir, err := archive.ObjectKey(record.SubjectOfItem(id))
		testbed.OK(p.T, err)

		read := func(name string) []byte {
			data, err := blob.ReadAll(p.T.Context(), backend.Store(p.T, p.Config), path.Join(dir, name))
			testbed.OK(p.T, err)

			return data
		}

		var inventory struct {
			ID       string
			Manifest map[string][]string
			Versions map[string]struct{ State map[string][]string }
		}

		testbed.OK(p.T, json.Unmarshal(read("inventory.json"), &inventory))
		testbed.Equal(p.T, "id", inventory.ID, "urn:platen:item:"+id)

		held := map[string]string{}
		for digest, paths := range inventory.Versions[head].State {
			held[paths[0]] = string(read(inventory.Manifest[digest][0]))
		}

		testbed.Equal(p.T, "the rescan", held["masters/p1.tif"], string(specimen.Scan(2)))
		testbed.Equal(p.T, "the old master", held["retired/"+old+"/p1.tif"], string(specimen.Scan(1)))

		if !strings.Contains(held["dc.xml"], "Plànol de Barcelona") || !strings.Contains(held["record.json"], `"type": "replaced"`) {
			p.T.Errorf("%s\n%s", held["dc.xml"], held["record.json"])
		}
	})
}

func TestAMasterCanBeReadWhileItIsArchived(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		batch := p.OpenBatch(``)
		receipt := app.Decode[api.Acknowledgement](p.Deliver(batch, "a.tif", specimen.Scan(1)).Want(201))

		_, master, err := p.Service.OpenMaster(p.T.Context(), account.Operator(), receipt.File.ID)
		testbed.OK(p.T, err)

		p.Call("POST "+batch+"/close", nil).Want(200)
		p.WantNothingIncoming()

		content, err := io.ReadAll(master)
		testbed.OK(p.T, errors.Join(err, master.Close()))
		testbed.Equal(p.T, "the master", content, specimen.Scan(1))
	})
}
