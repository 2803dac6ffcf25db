package main

// #include "bridge.h"
import "C"

import (
	"slices"
	"strings"
	"sync"

	"armijo/core"
)

// The texts of the tables are made once, and never freed.

type statusTexts struct{ name, help *C.char }

var statusRows = sync.OnceValue(func() map[C.int]statusTexts {
	rows := map[C.int]statusTexts{}
	for _, row := range core.StatusTable() {
		rows[C.int(row.Status)] = statusTexts{C.CString(row.Name), C.CString(row.Help)}
	}
	return rows
})

var optionRows = sync.OnceValue(func() (rows []map[string]*C.char) {
	for _, row := range optionTable {
		live := "0"
		if row.Live {
			live = "1"
		}
		rows = append(rows, map[string]*C.char{
			"name": C.CString(row.Name), "type": C.CString(row.Type), "range": C.CString(row.Range),
			"default": C.CString(row.Default), "help": C.CString(row.Help), "live": C.CString(live), "applies_to": C.CString(row.AppliesTo),
		})
	}
	return rows
})

var (
	optionTable = core.OptionTable()
	versionText = C.CString(core.Version())
)

var vectorOptions = func() (names []string) {
	for _, row := range optionTable {
		if row.Type == "vector" {
			names = append(names, row.Name)
		}
	}
	return names
}()

func isVectorOption(name string) bool {
	return slices.ContainsFunc(vectorOptions, func(vector string) bool { return strings.EqualFold(vector, name) })
}

//export goStatusName
func goStatusName(status C.int) *C.char { return statusRows()[status].name }

//export goStatusHelp
func goStatusHelp(status C.int) *C.char { return statusRows()[status].help }

//export goStatusSuccess
func goStatusSuccess(status C.int) C.int {
	if core.Status(status).Success() {
		return 1
	}
	return 0
}

//export goVersion
func goVersion() *C.char { return versionText }

//export goOptionInfo
func goOptionInfo(index C.size_t, field *C.char) *C.char {
	if rows := optionRows(); index < C.size_t(len(rows)) {
		return rows[index][C.GoString(field)]
	}
	return nil
}
